// A lock is held where a test of it was true, and after an assert of it.
package holdslock;

import java.util.concurrent.locks.*;
import safejvml.*;

class Probe {
    private final ReentrantLock lock = new ReentrantLock();
    private final ReentrantReadWriteLock rw = new ReentrantReadWriteLock();
    @GuardedBy("this") int a;
    @GuardedBy("lock") int b;
    @GuardedBy("rw") int c;

    private void checkHeld() { if (!Thread.holdsLock(this)) throw new IllegalStateException(); }
    private static void check(boolean ok) { if (!ok) throw new IllegalStateException(); }
    private boolean held() { return lock.isHeldByCurrentThread(); }
    private void assertHeld() { assert held(); }

    void branch() { if (Thread.holdsLock(this)) a++; }
    void asserted() { assert Thread.holdsLock(this) : "not locked"; a++; }
    void assertedBoth() { assert Thread.holdsLock(this) && lock.isHeldByCurrentThread(); a += b; }
    void checked() { checkHeld(); a++; }
    void precondition() { check(lock.isHeldByCurrentThread()); b++; }
    void assertedByHelper() { assertHeld(); b++; }
    void counted() { if (lock.getHoldCount() > 0) b++; }
    void writer() { assert rw.isWriteLockedByCurrentThread(); c++; }

    void falseBranch() { if (!Thread.holdsLock(this)) a++; } // expect: unguarded-access
    void assertedNot() { assert !Thread.holdsLock(this); a++; } // expect: unguarded-access
    void assertedEither(boolean starting) {
        assert starting || Thread.holdsLock(this); a++; // expect: unguarded-access
    }
    void wrongObject(Probe other) { assert Thread.holdsLock(other); a++; } // expect: unguarded-access
    void monitorOfLock() { assert Thread.holdsLock(lock); b++; } // expect: unguarded-access
    void stale() {
        boolean was; synchronized (this) { was = Thread.holdsLock(this); } if (was) a++; // expect: unguarded-access
    }
    void released() { assert held(); lock.unlock(); b++; } // expect: unguarded-access
    void reader() { if (rw.getReadHoldCount() > 0) c++; } // expect: unguarded-access
    void anyCount() { if (lock.getHoldCount() >= 0) b++; } // expect: unguarded-access
    void lowCount() { if (lock.getHoldCount() < 2) b++; } // expect: unguarded-access
    void onlyInAssert() { assert a > 0; } // expect: unguarded-access
}
