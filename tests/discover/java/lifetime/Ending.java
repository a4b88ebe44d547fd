package lifetime;

import java.io.IOException;

/** Counts under a lock, and then ends as its argument says. */
public final class Ending {
    private int count;

    private synchronized void add() {
        count++;
    }

    public int peek() {
        return count;
    }

    public static void main(String[] args) throws IOException, InterruptedException {
        Ending ending = new Ending();
        Thread other = new Thread(ending::add);
        other.start();
        ending.add();
        other.join();
        if (args[0].equals("echo")) {
            System.in.transferTo(System.out);
            System.out.flush();
            System.err.println("to standard error");
            System.exit(42);
        } else if (args[0].equals("throw")) {
            throw new IllegalStateException("on purpose");
        } else if (args[0].equals("wait")) {
            System.out.println(ProcessHandle.current().pid());
            Thread.sleep(300_000);
        }
    }
}
