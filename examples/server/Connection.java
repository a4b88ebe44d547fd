package server;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.BufferedWriter;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStreamWriter;
import java.net.Socket;
import safejvml.Owners;

/** Lines of text over a socket. It stays with the thread that made it, and so needs no lock. */
@Owners("thisThread")
final class Connection implements Closeable {
    private final Socket socket;
    private final BufferedReader in;
    private final BufferedWriter out;

    Connection(Socket socket) throws IOException {
        this.socket = socket;
        socket.setTcpNoDelay(true);
        in = new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8));
        out = new BufferedWriter(new OutputStreamWriter(socket.getOutputStream(), UTF_8));
    }

    /** Null once the other side has hung up. */
    String receive() throws IOException {
        return in.readLine();
    }

    void send(String line) throws IOException {
        out.write(line + "\n");
        out.flush();
    }

    String ask(String request) throws IOException {
        send(request);
        return receive();
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }
}
