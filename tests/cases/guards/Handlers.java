// Handlers and finally blocks hold what every instruction that reaches them holds.
package handlers;

import java.io.*;
import java.util.concurrent.locks.*;
import safejvml.*;

class Job {
    private final Lock lock = new ReentrantLock();
    @GuardedBy("lock") int runs;
    @GuardedBy("this") int failures;

    void work() throws IOException { if (System.nanoTime() == 0) throw new IOException(); }

    void inside() {
        synchronized (this) { try { work(); } catch (IOException e) { failures++; } finally { failures--; } }
    }
    void beforeUnlock() throws IOException { lock.lock(); try { work(); } finally { runs++; lock.unlock(); } }
    void inCatch() {
        lock.lock(); try { work(); } catch (IOException | RuntimeException e) { runs--; } finally { lock.unlock(); }
    }
    void lockInTry() throws IOException { try { lock.lock(); work(); runs++; } finally { lock.unlock(); } }
    void gap() throws IOException {
        lock.lock(); try { lock.unlock(); try { work(); } finally { lock.lock(); } runs++; } finally { lock.unlock(); }
    }
    int breaks() {
        for (;;) { lock.lock(); try { if (runs > 9) break; if (runs < 0) continue; return runs; } finally { lock.unlock(); } } return 0;
    }
    void resource(Closeable c) throws IOException {
        lock.lock(); try (Closeable d = c) { runs++; } finally { lock.unlock(); }
    }
    void twice() { lock.lock(); lock.lock(); lock.unlock(); runs++; lock.unlock(); }

    void outside() {
        try { synchronized (this) { work(); } } catch (IOException e) { failures++; } // expect: unguarded-access
    }
    void afterUnlock() throws IOException {
        lock.lock(); try { work(); } finally { lock.unlock(); runs++; } // expect: unguarded-access
    }
    void interrupted() {
        try { lock.lockInterruptibly(); lock.unlock(); } catch (InterruptedException e) { runs++; } // expect: unguarded-access
    }
    void swallowed() {
        try { lock.lockInterruptibly(); } catch (InterruptedException e) { Thread.yield(); } try { runs++; } finally { lock.unlock(); } // expect: unguarded-access
    }
    void inGap() {
        lock.lock(); try { lock.unlock(); work(); lock.lock(); } catch (IOException e) { runs++; lock.lock(); } lock.unlock(); // expect: unguarded-access
    }
    private void workOrUnlock() throws IOException { try { work(); } catch (IOException e) { lock.unlock(); throw e; } }
    void calleeUnlocked() {
        lock.lock(); try { workOrUnlock(); lock.unlock(); } catch (IOException e) { runs++; } // expect: unguarded-access
    }
}
