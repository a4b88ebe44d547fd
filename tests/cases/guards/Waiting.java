// wait, notify, await and signal need their lock, if a declaration names it.
package waiting;

import java.util.concurrent.*;
import java.util.concurrent.locks.*;
import safejvml.*;

class Mailbox {
    private final Object mutex = new Object();
    private final Object unnamed = new Object();
    private final Lock lock = new ReentrantLock();
    private final Condition filled = lock.newCondition();
    @GuardedBy("mutex") boolean ready;
    @GuardedBy("lock") int count;

    void await() throws InterruptedException { synchronized (mutex) { while (!ready) mutex.wait(); ready = false; } }
    void timed() throws InterruptedException {
        synchronized (mutex) { TimeUnit.SECONDS.timedWait(mutex, 1); ready = false; }
    }
    void post() { synchronized (mutex) { ready = true; wake(); } }
    private void wake() { mutex.notifyAll(); }
    void take() throws InterruptedException {
        lock.lock(); try { while (count == 0) filled.await(); count--; filled.signal(); } finally { lock.unlock(); }
    }
    void interrupted() {
        lock.lock(); try { filled.awaitNanos(9); } catch (InterruptedException e) { count = 0; } finally { lock.unlock(); }
    }
    void notDeclared() { unnamed.notify(); }

    synchronized void wrongMonitor() throws InterruptedException { mutex.wait(); } // expect: missing-lock
    void lateNotify() { synchronized (mutex) { ready = true; } mutex.notifyAll(); } // expect: missing-lock
    void lateSignal() { lock.lock(); count++; lock.unlock(); filled.signalAll(); } // expect: missing-lock
    void monitorOfCondition() throws InterruptedException {
        synchronized (filled) { filled.await(); } // expect: missing-lock
    }
    void waitOnLock() throws InterruptedException {
        lock.lock(); try { lock.wait(); } finally { lock.unlock(); } // expect: missing-lock
    }
}
