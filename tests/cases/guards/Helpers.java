// The program's own methods may call a function at once, and under a lock of their own.
package helpers;

import java.util.concurrent.*;
import java.util.concurrent.locks.*;
import java.util.function.*;
import safejvml.*;

class Store {
    private final Lock lock = new ReentrantLock();
    private final ReadWriteLock rw = new ReentrantReadWriteLock();
    @GuardedBy("lock") int size;
    @GuardedBy("rw") int version;
    private volatile Runnable saved;

    private <T> T locked(Supplier<T> body) { lock.lock(); try { return body.get(); } finally { lock.unlock(); } }
    static void with(Lock lock, Runnable body) { lock.lock(); try { body.run(); } finally { lock.unlock(); } }
    static void times(int n, Runnable body) { while (n-- > 0) body.run(); }
    private void forwarded(Runnable body) { with(lock, body); }
    private void wrapped(Runnable body) { locked(() -> { body.run(); return null; }); }
    <T> T call(Callable<T> body) throws Exception {
        lock.lock(); try { return body.call(); } finally { lock.unlock(); }
    }

    int supplied() { return locked(() -> size); }
    void byParameter() { with(lock, () -> size++); }
    void nested() { with(lock, () -> times(2, () -> size++)); }
    void twoDeep() { forwarded(() -> size++); }
    void rewrapped() { wrapped(() -> size++); }
    int called() throws Exception { return call(() -> size); }
    void written() { with(rw.writeLock(), () -> version++); }
    void read() { with(rw.readLock(), () -> System.out.println(version)); }

    private void alsoAfter(Runnable body) { with(lock, body); body.run(); }
    private void alsoKept(Runnable body) { with(lock, body); saved = body; }
    private void unlocked(Runnable body) { lock.unlock(); try { body.run(); } finally { lock.lock(); } }
    void after() { alsoAfter(() -> size++); } // expect: unguarded-access
    void kept() { alsoKept(() -> size++); } // expect: unguarded-access
    void inGap() { lock.lock(); try { unlocked(() -> size++); } finally { lock.unlock(); } } // expect: unguarded-access
    void otherStore(Store other) { other.locked(() -> size++); } // expect: unguarded-access
    void writtenUnderRead() { with(rw.readLock(), () -> version++); } // expect: unguarded-access
    Supplier<Integer> resultEscapes() { return locked(() -> () -> size); } // expect: unguarded-access
    void releasedInside() { with(lock, () -> { lock.unlock(); size++; lock.lock(); }); } // expect: unguarded-access
}
