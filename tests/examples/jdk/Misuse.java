// run: verify --strict
package misuse;

import java.io.*;
import java.net.Socket;
import safejvml.*;

@Owners("owner")
class Cell { int n; }

class Misuse {
    static void sharedStream(Socket socket) throws IOException {
        DataOutputStream out = new DataOutputStream(socket.getOutputStream());
        new Thread(() -> { try { out.writeInt(1); } catch (IOException e) { } }).start(); // expect: missing-lock
        out.writeInt(2); // expect: missing-lock
    }

    static void sharedBuffer(Socket socket) throws IOException {
        byte[] buffer = new byte[1];
        new Thread(() -> buffer[0]++).start(); // expect: unguarded-access
        socket.getInputStream().read(buffer); // expect: missing-lock
    }

    static void behindItsWrapper(Socket socket) throws IOException {
        DataOutputStream data = new DataOutputStream(socket.getOutputStream());
        BufferedOutputStream wrapper = new BufferedOutputStream(data);
        new Thread(() -> { try { wrapper.flush(); } catch (IOException e) { } }).start();
        data.writeInt(2); // expect: readonly-write|missing-lock|escape
    }

    static void runsTwice() {
        Cell cell = new Cell();
        Thread thread = new Thread(() -> cell.n++);
        thread.start();
        thread.run(); // expect: undeclared|escape
    }
}
