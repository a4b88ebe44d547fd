// A lock that is only tried is held where the result is known to be true.
package trylock;

import java.util.concurrent.*;
import java.util.concurrent.locks.*;
import safejvml.*;

class Gate {
    private final ReentrantLock lock = new ReentrantLock();
    @GuardedBy("lock") int passed;

    private boolean enter() { return lock.tryLock(); }
    private boolean busy() { return !lock.tryLock(); }

    void plain() { if (lock.tryLock()) try { passed++; } finally { lock.unlock(); } }
    void early() throws InterruptedException {
        if (!lock.tryLock(1, TimeUnit.SECONDS)) return; try { passed++; } finally { lock.unlock(); }
    }
    void spin() { while (!lock.tryLock()) Thread.yield(); try { passed++; } finally { lock.unlock(); } }
    void orWait() { if (!lock.tryLock()) lock.lock(); try { passed++; } finally { lock.unlock(); } }
    void orTimed() throws InterruptedException {
        if (lock.tryLock() || lock.tryLock(1, TimeUnit.SECONDS)) try { passed++; } finally { lock.unlock(); }
    }
    void flag() { boolean got = lock.tryLock(); try { if (got) passed++; } finally { if (got) lock.unlock(); } }
    void lateFlag() throws InterruptedException {
        boolean got = false; try { got = lock.tryLock(1, TimeUnit.SECONDS); if (got) passed++; } finally { if (got) lock.unlock(); }
    }
    void constantFlag(boolean leave) {
        lock.lock(); boolean held = true; try { if (leave) { lock.unlock(); held = false; } if (held) passed++; } finally { if (held) lock.unlock(); }
    }
    void optional(boolean wanted) {
        if (wanted) lock.lock(); try { if (wanted) passed++; } finally { if (wanted) lock.unlock(); }
    }
    void conjunction(boolean open) { boolean got = open && lock.tryLock(); if (got) { passed++; lock.unlock(); } }
    void wrapped() { if (enter()) { passed++; lock.unlock(); } }
    void negated() { if (busy()) return; passed++; lock.unlock(); }
    void two(Gate other) {
        if (lock.tryLock()) try { if (other.lock.tryLock()) try { passed += other.passed; } finally { other.lock.unlock(); } } finally { lock.unlock(); }
    }
    void ifStillHeld() {
        try { lock.lockInterruptibly(); passed++; } catch (InterruptedException e) { Thread.yield(); } finally { if (lock.isHeldByCurrentThread()) lock.unlock(); }
    }

    void ignored() { lock.tryLock(); try { passed++; } finally { lock.unlock(); } } // expect: unguarded-access
    void wrongBranch() { if (lock.tryLock()) lock.unlock(); else passed++; } // expect: unguarded-access
    void staleFlag() {
        boolean got = lock.tryLock(); if (got) lock.unlock(); if (got) passed++; // expect: unguarded-access
    }
    void disjunction(boolean open) {
        if (open || lock.tryLock()) { passed++; lock.unlock(); } // expect: unguarded-access
    }
    void earlierRound() {
        boolean before = false; for (int i = 0; i < 2; i++) { boolean got = lock.tryLock(); if (before) passed++; if (got) lock.unlock(); before = got; } // expect: unguarded-access
    }
    void byAnyone() { if (lock.isLocked()) passed++; } // expect: unguarded-access
    void foreignRelease(Lock other) {
        lock.lock(); other.unlock(); passed++; lock.unlock(); // expect: unguarded-access
    }
    static volatile Lock known;
    void expose() { known = lock; }
}
