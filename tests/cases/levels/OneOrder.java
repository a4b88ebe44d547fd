// run: verify --strict
// verdict: proved
// Locks without levels are fine if some order fits them all.
package oneorder;

import java.util.*;
import java.util.concurrent.locks.*;
import safejvml.*;

class Store {
    private final Object index = new Object(), files = new Object();
    private final ReentrantLock log = new ReentrantLock();
    @GuardedBy("files") private int size;

    synchronized void all() { synchronized (index) { grow(); } }
    void grow() { synchronized (files) { size++; note(); } }
    void note() { log.lock(); try { System.out.println("grown"); } finally { log.unlock(); } }
    synchronized void await() throws InterruptedException { wait(); }
    private void locked(Runnable r) { synchronized (index) { r.run(); } }
    void helped() { locked(() -> grow()); new Thread(() -> all()).start(); }
    static void with(Object any) { synchronized (any) { } }
}
