package server;

import java.io.Closeable;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.logging.Level;
import java.util.logging.Logger;

/** A message board on a free loopback port. It answers POST topic text, READ topic number, and SUMMARY. */
final class Server implements Closeable {
    private static final Logger LOG = Logger.getLogger(Server.class.getName());

    private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    private final ExecutorService pool = Executors.newCachedThreadPool();
    private final Store store = new Store();

    Server() throws IOException {}

    int port() {
        return listener.getLocalPort();
    }

    void start() {
        pool.execute(this::acceptClients);
    }

    private void acceptClients() {
        try {
            while (true) {
                Socket socket = listener.accept();
                pool.execute(() -> serve(socket));
            }
        } catch (IOException e) {
            LOG.log(listener.isClosed() ? Level.FINE : Level.SEVERE, "no longer accepting clients", e);
        }
    }

    private void serve(Socket socket) {
        try (Connection client = new Connection(socket)) {
            for (String request = client.receive(); request != null; request = client.receive()) {
                client.send(answer(request));
            }
        } catch (IOException e) {
            LOG.log(Level.WARNING, "lost a client", e);
        }
    }

    private String answer(String request) {
        String[] words = request.split(" ", 3);
        try {
            switch (words[0]) {
                case "POST":
                    return Integer.toString(store.post(words[1], words[2]));
                case "READ":
                    return store.read(words[1], Integer.parseInt(words[2]));
                case "SUMMARY":
                    return store.summary();
                default:
                    return "ERROR unknown command";
            }
        } catch (IndexOutOfBoundsException | NumberFormatException e) {
            return "ERROR missing or wrong argument";
        }
    }

    /** Stops accepting. Clients that are connected are served until they hang up. */
    @Override
    public void close() throws IOException {
        listener.close();
        pool.shutdown();
    }
}
