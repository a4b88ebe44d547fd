package guards;

import java.util.concurrent.CountDownLatch;
import other.Outsider;

/** With the argument `locked` two threads run, and with `bare` one, which leaves out a lock. */
public final class Main {
    private Main() {}

    /** Written by a class that is not included. */
    public static final class Exposed {
        public int count;

        public synchronized void add() {
            count++;
        }
    }

    /** Filled in by its maker, and then only read. */
    public static final class Settings {
        private int size;

        public void resize(int size) {
            this.size = size;
        }

        public int size() {
            return size;
        }
    }

    /** Made by a class that is not included, and never shared. */
    public static final class Scratch {
        private int sum;

        public void add(int number) {
            sum += number;
        }
    }

    private static void work(Shapes shapes, Faults faults, Exposed exposed, Settings settings, Owned owned,
            boolean isLeft) {
        for (int i = 0; i < settings.size(); i++) {
            shapes.use();
            owned.use();
            faults.use(isLeft, true);
            exposed.add();
            Outsider.touch(exposed);
        }
    }

    public static void main(String[] args) throws InterruptedException {
        Faults faults = new Faults();
        if (args[0].equals("bare")) {
            faults.use(true, false);
            return;
        }
        Shapes shapes = new Shapes();
        shapes.setLimit(2);
        Exposed exposed = new Exposed();
        Settings settings = new Settings();
        settings.resize(20);
        Owned owned = Owned.make();
        CountDownLatch done = new CountDownLatch(1);
        new Thread(() -> {
            work(shapes, faults, exposed, settings, owned, true);
            done.countDown();
        }, "left\n}\u001b[2J").start();
        done.await();
        work(shapes, faults, exposed, settings, owned, false);
    }
}
