package server;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/** Starts the server, and clients that post to it at the same time and read their messages back. */
public final class Main {
    private static final int CLIENTS = 4;
    private static final int POSTS = 30;

    private Main() {}

    private static Socket connect(int port) throws IOException {
        return new Socket(InetAddress.getLoopbackAddress(), port);
    }

    /** Returns how many messages came back unchanged. */
    private static int chat(int port, String name) throws IOException {
        int confirmed = 0;
        try (Connection server = new Connection(connect(port))) {
            for (int i = 0; i < POSTS; i++) {
                String topic = "topic-" + i % 3;
                String message = String.format("message %d from %s", i, name);
                String number = server.ask("POST " + topic + " " + message);
                if (message.equals(server.ask("READ " + topic + " " + number))) {
                    confirmed++;
                }
            }
        }
        return confirmed;
    }

    public static void main(String[] args) throws IOException, InterruptedException, ExecutionException {
        ExecutorService clients = Executors.newFixedThreadPool(CLIENTS);
        try (Server server = new Server()) {
            server.start();
            List<Future<Integer>> chats = new ArrayList<>();
            for (int i = 0; i < CLIENTS; i++) {
                String name = "client-" + i;
                chats.add(clients.submit(() -> chat(server.port(), name)));
            }
            int confirmed = 0;
            for (Future<Integer> chat : chats) {
                confirmed += chat.get();
            }
            try (Connection connection = new Connection(connect(server.port()))) {
                System.out.println(connection.ask("SUMMARY") + ", " + confirmed + " read back");
            }
        } finally {
            clients.shutdown();
        }
    }
}
