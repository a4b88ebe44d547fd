// Views belong to their lock, wherever they are kept, and a write needs write mode.
package readwrite;

import java.util.*;
import java.util.concurrent.locks.*;
import safejvml.*;

class Cache {
    private final ReentrantReadWriteLock rw = new ReentrantReadWriteLock();
    private final Lock read = rw.readLock();
    private final Lock write = rw.writeLock();
    @GuardedBy("rw") int hits;
    @GuardedBy("rw") final Map<String, String> map = new HashMap<>();

    @Requires("read:rw") int peek() { return hits; }
    @GuardedBy("rw") void bump() { hits++; }
    Lock writer() { return write; }

    int get() { read.lock(); try { map.get(""); return peek(); } finally { read.unlock(); } }
    void set() { write.lock(); try { map.put("", ""); bump(); peek(); } finally { rw.writeLock().unlock(); } }
    void viaGetter() { writer().lock(); try { hits++; } finally { writer().unlock(); } }
    int downgrade() {
        write.lock(); try { hits++; read.lock(); } finally { write.unlock(); } try { return hits; } finally { read.unlock(); }
    }
    int refresh() {
        read.lock(); if (hits == 0) { read.unlock(); write.lock(); try { hits = 1; read.lock(); } finally { write.unlock(); } } try { return hits; } finally { read.unlock(); }
    }

    void writeUnderRead() { read.lock(); try { hits++; } finally { read.unlock(); } } // expect: unguarded-access
    void putUnderRead() { read.lock(); try { map.put("", ""); } finally { read.unlock(); } } // expect: missing-lock
    void iterateAndRemove() {
        read.lock(); try { map.keySet().iterator().remove(); } finally { read.unlock(); } // expect: missing-lock
    }
    void callUnderRead() { read.lock(); try { bump(); } finally { read.unlock(); } } // expect: missing-lock
    @Requires("read:rw") void writeWithReadRequired() { hits++; } // expect: unguarded-access
    void afterDowngrade() {
        write.lock(); read.lock(); write.unlock(); hits++; read.unlock(); // expect: unguarded-access
    }
    void writeInEitherMode(boolean alone) {
        Lock lock = alone ? write : read; lock.lock(); try { hits++; } finally { lock.unlock(); } // expect: unguarded-access
    }
    void monitor() { synchronized (rw) { hits++; } } // expect: unguarded-access
}

class Stamped {
    private final StampedLock lock = new StampedLock();
    @GuardedBy("lock") double x;

    void move() { long stamp = lock.writeLock(); try { x++; } finally { lock.unlockWrite(stamp); } }
    double get() { long stamp = lock.readLock(); try { return x; } finally { lock.unlock(stamp); } }
    void tried() {
        long stamp = lock.tryWriteLock(); if (stamp != 0L) try { x++; } finally { lock.unlockWrite(stamp); }
    }
    void view() { Lock view = lock.asWriteLock(); view.lock(); try { x++; } finally { view.unlock(); } }
    void upgrade() {
        long stamp = lock.readLock(); try { while (x == 0) { long ws = lock.tryConvertToWriteLock(stamp); if (ws != 0L) { stamp = ws; x = 1; break; } lock.unlockRead(stamp); stamp = lock.writeLock(); } } finally { lock.unlock(stamp); }
    }

    void underRead() {
        long stamp = lock.readLock(); try { x++; } finally { lock.unlockRead(stamp); } // expect: unguarded-access
    }
    void optimisticWrite() {
        long stamp = lock.tryOptimisticRead(); if (lock.validate(stamp)) x++; // expect: unguarded-access
    }
    void uncheckedUpgrade() {
        long stamp = lock.readLock(); try { lock.tryConvertToWriteLock(stamp); x++; } finally { lock.unlock(stamp); } // expect: unguarded-access
    }
    void afterDowngrade() {
        long stamp = lock.tryConvertToReadLock(lock.writeLock()); x++; lock.unlock(stamp); // expect: unguarded-access
    }
}
