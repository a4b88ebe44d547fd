package shop;

import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import safejvml.GuardedBy;

/** Right: every path to {@code available} holds the lock, also through the private helper. */
public final class Stock {
    private final Lock lock = new ReentrantLock();

    @GuardedBy("lock")
    private int available;

    public Stock(int available) {
        this.available = available; // no other thread can see the object yet
    }

    public boolean reserve(int count) {
        lock.lock();
        try {
            if (!has(count)) {
                return false;
            }
            available -= count;
            return true;
        } finally {
            lock.unlock();
        }
    }

    private boolean has(int count) {
        return available >= count;
    }
}
