package guards;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

/** Objects without a lock of their own. Their methods are public, so only a run can tell what protects them. */
public final class Owned {
    private final Lock lock = new ReentrantLock();
    private final Meter meter = new Meter();
    private final List<Page> pages = new ArrayList<>();
    private final Limits limits;

    /** Under its holder's explicit lock. */
    public static final class Meter {
        private int reading;

        public int advance() {
            return ++reading;
        }
    }

    /** Under the same lock, as the elements of a list. */
    public static final class Page {
        private int length;

        public void grow() {
            length++;
        }
    }

    /** Filled in from outside, and then only read. */
    public static final class Limits {
        private int most;

        public void raise() {
            most += 3;
        }

        public int most() {
            return most;
        }
    }

    private Owned(Limits limits) {
        this.limits = limits;
    }

    public static Owned make() {
        Limits limits = new Limits();
        limits.raise();
        return new Owned(limits);
    }

    public void use() {
        lock.lock();
        try {
            meter.advance();
            if (pages.size() < limits.most()) {
                pages.add(new Page());
            }
            for (Page page : pages) {
                page.grow();
            }
        } finally {
            lock.unlock();
        }
    }

    public int peekMeter() {
        return meter.advance();
    }
}
