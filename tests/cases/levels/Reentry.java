// run: verify
// A lock that is certainly held may be taken again, however the code gets there.
package reentry;

import java.util.*;
import java.util.concurrent.locks.*;
import safejvml.*;

@LockLevel(name = "high")
@LockLevel(name = "low", below = "high")
class Service {
    final @Level("high") Object high = new Object();
    final @Level("low") Object low = new Object();
    final @Level("high") ReentrantLock outer = new ReentrantLock();
    final @Level("low") ReentrantLock inner = new ReentrantLock();
    final StampedLock stamped = new StampedLock();
    final ReadWriteLock rw = new ReentrantReadWriteLock();

    void takeHigh() { synchronized (high) { } }
    private void bothAgain() { synchronized (low) { synchronized (high) { } } }
    private void countDown(int n) { synchronized (high) { if (n > 0) countDown(n - 1); } }
    @GuardedBy("high") void required() { synchronized (low) { synchronized (high) { } } }

    void throughCall() { synchronized (high) { synchronized (low) { takeHigh(); } } }
    void throughHelper() { synchronized (high) { bothAgain(); countDown(3); required(); } }
    void throughLambda(List<String> xs) { synchronized (high) { synchronized (low) { xs.forEach(x -> takeHigh()); } } }
    void backsOff() { inner.lock(); try { if (outer.tryLock()) outer.unlock(); } finally { inner.unlock(); } }
    void downgrade() { rw.writeLock().lock(); rw.readLock().lock(); rw.writeLock().unlock(); rw.readLock().unlock(); }
    void fresh() { Service s = new Service(); synchronized (low) { s.takeHigh(); } }

    void other(Service s) { synchronized (high) { s.takeHigh(); } } // expect: lock-order
    void explicit() { inner.lock(); try { outer.lock(); outer.unlock(); } finally { inner.unlock(); } } // expect: lock-order
    void sometimes(boolean b) { if (b) inner.lock(); try { outer.lock(); outer.unlock(); } finally { if (b) inner.unlock(); } } // expect: lock-order
    void inLambda(List<String> xs) { synchronized (low) { xs.forEach(x -> takeHigh()); } } // expect: lock-order
    @GuardedBy("low") void fromRequired() { synchronized (high) { } } // expect: lock-order
    void twice() { long a = stamped.writeLock(); long b = stamped.readLock(); stamped.unlockRead(b); stamped.unlockWrite(a); } // expect: lock-order
    void write() { rw.writeLock().lock(); rw.writeLock().unlock(); }
    void upgrade() { rw.readLock().lock(); try { write(); } finally { rw.readLock().unlock(); } } // expect: lock-order
}
