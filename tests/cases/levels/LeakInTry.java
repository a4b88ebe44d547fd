// run: verify --strict
// expect-somewhere: unbalanced-lock
// The early return keeps the lock, and the other return only may.
package leakintry;

import java.util.concurrent.locks.*;

class Door {
    static final ReentrantLock LOCK = new ReentrantLock();
    static volatile boolean early;

    static void work() { }

    static void pass() {
        try {
            LOCK.lock();
            work();
            if (early) return;
            LOCK.unlock();
        } catch (RuntimeException e) { }
    }
}
