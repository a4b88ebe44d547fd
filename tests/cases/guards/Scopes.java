// Methods and objects that take and release a lock for their caller.
package scopes;

import java.io.*;
import java.util.concurrent.locks.*;
import safejvml.*;

final class Scope implements AutoCloseable {
    private final Lock lock;
    private Scope(Lock lock) { this.lock = lock; }
    static Scope of(Lock lock) { lock.lock(); return new Scope(lock); }
    @Override public void close() { lock.unlock(); }
}

final class AutoLock extends ReentrantLock implements AutoCloseable {
    AutoLock open() { lock(); return this; }
    @Override public void close() { unlock(); }
}

interface Release extends AutoCloseable { @Override void close(); }

class Ledger {
    private final Lock lock = new ReentrantLock();
    private final Lock spare = new ReentrantLock();
    private final AutoLock auto = new AutoLock();
    @GuardedBy("lock") int entries;
    @GuardedBy("auto") int audits;

    void begin() { lock.lock(); }
    void end() { lock.unlock(); }
    static void take(Lock lock) { lock.lock(); }
    private Release held() { lock.lock(); return lock::unlock; }

    void factory() { try (Scope scope = Scope.of(lock)) { entries++; } }
    void subclass() { try (AutoLock held = auto.open()) { audits++; } }
    void reference() { lock.lock(); try (Release release = lock::unlock) { entries++; } }
    void returnedReference() { try (Release release = held()) { entries++; } }
    void pair() { begin(); try { entries++; } finally { end(); } }
    void parameter() { take(lock); try { entries++; } finally { lock.unlock(); } }
    void twoScopes() {
        try (Scope outer = Scope.of(lock)) { try (Scope inner = Scope.of(spare)) { entries++; } entries++; }
    }

    void afterFactory() { try (Scope scope = Scope.of(lock)) { entries++; } entries = 0; } // expect: unguarded-access
    void afterSubclass() { try (AutoLock held = auto.open()) { audits++; } audits = 0; } // expect: unguarded-access
    void afterReference() {
        lock.lock(); try (Release release = lock::unlock) { entries++; } entries = 0; // expect: unguarded-access
    }
    void afterReturnedReference() {
        try (Release release = held()) { entries++; } entries = 0; // expect: unguarded-access
    }
    void wrongLock() { try (Scope scope = Scope.of(spare)) { entries++; } } // expect: unguarded-access
    void afterEnd() { begin(); end(); entries++; } // expect: unguarded-access
    @GuardedBy("lock") void givenAndReleased() { end(); entries++; } // expect: unguarded-access
}
