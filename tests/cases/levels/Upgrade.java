// run: verify
// A callee may trade its caller's read locks for the write lock, as Kotlin's `write { }` does.
package upgrade;

import java.util.concurrent.locks.*;
import safejvml.*;

class Cache {
    private final ReentrantReadWriteLock lock = new ReentrantReadWriteLock();
    @GuardedBy("lock") private int fills;

    private void trade() {
        ReentrantReadWriteLock.ReadLock read = lock.readLock();
        int holds = lock.getReadHoldCount();
        for (int i = 0; i < holds; i++) read.unlock();
        lock.writeLock().lock();
        try { fills++; } finally {
            for (int i = 0; i < holds; i++) read.lock();
            lock.writeLock().unlock();
        }
    }

    private void fill() { lock.writeLock().lock(); try { fills++; } finally { lock.writeLock().unlock(); } }

    void trading() { lock.readLock().lock(); try { trade(); } finally { lock.readLock().unlock(); } }
    void stuck() { lock.readLock().lock(); try { fill(); } finally { lock.readLock().unlock(); } } // expect: lock-order
}
