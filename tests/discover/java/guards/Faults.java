package guards;

import java.util.concurrent.locks.ReentrantReadWriteLock;

/** Fields without a common lock. */
public final class Faults {
    private final Object left = new Object();
    private final Object right = new Object();
    private final ReentrantReadWriteLock modes = new ReentrantReadWriteLock();
    private int bare;
    private int twoLocks;
    private int underReadLock;
    private int underOwnLocks;
    private int byMode;

    public void use(boolean isLeft, boolean locks) {
        bare++;
        synchronized (isLeft ? left : right) {
            twoLocks++;
        }
        modes.readLock().lock();
        try {
            underReadLock++;
        } finally {
            modes.readLock().unlock();
        }
        synchronized (Thread.currentThread()) {
            underOwnLocks++;
        }
        if (locks) {
            locked();
        } else {
            unlocked();
        }
    }

    private synchronized void locked() {
        byMode++;
    }

    private void unlocked() {
        byMode++;
    }
}
