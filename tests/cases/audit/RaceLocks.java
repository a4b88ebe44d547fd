// run: audit
// says: under only the read lock
// Explicit locks, and the locks of static fields.
package racelocks;

import java.util.*;
import java.util.concurrent.locks.*;

class Explicit {
    private final Lock lock = new ReentrantLock();
    private int n;

    public void add() { lock.lock(); try { n++; } finally { lock.unlock(); } }
    public void tryAdd() { if (lock.tryLock()) try { n++; } finally { lock.unlock(); } }
    public int get() { lock.lock(); try { return n; } finally { lock.unlock(); } }
    public void early() { lock.lock(); lock.unlock(); n--; } // expect: race
    public void monitor() { synchronized (lock) { n = 0; } } // expect: race
}

class Cache {
    private final ReadWriteLock lock = new ReentrantReadWriteLock();
    private final Map<String, String> map = new HashMap<>();
    private int hits;

    public void put(String k) { lock.writeLock().lock(); try { map.put(k, k); } finally { lock.writeLock().unlock(); } }
    public String get(String k) { lock.readLock().lock(); try { return map.get(k); } finally { lock.readLock().unlock(); } }
    public void drop(String k) { lock.readLock().lock(); try { map.remove(k); } finally { lock.readLock().unlock(); } } // expect: race
    public void hit() { lock.readLock().lock(); try { hits++; } finally { lock.readLock().unlock(); } } // expect: race
}

class Views {
    private final ReentrantReadWriteLock lock = new ReentrantReadWriteLock();
    private final Lock read = lock.readLock(), write = lock.writeLock();
    private int n;

    public void set(int v) { write.lock(); try { n = v; } finally { write.unlock(); } }
    public int get() { read.lock(); try { return n; } finally { read.unlock(); } }
}

class Optimistic {
    private final StampedLock lock = new StampedLock();
    private double x;

    public void move(double d) { long s = lock.writeLock(); try { x += d; } finally { lock.unlockWrite(s); } }

    public double x() {
        long s = lock.tryOptimisticRead();
        double seen = x;
        if (lock.validate(s)) return seen;
        s = lock.readLock();
        try { return x; } finally { lock.unlockRead(s); }
    }
}

class EitherLock {
    private final Object a = new Object(), b = new Object();
    private int n;

    public void set(int v) { synchronized (a) { synchronized (b) { n = v; } } }
    public int underA() { synchronized (a) { return n; } }
    public int underB() { synchronized (b) { return n; } }
}

class Ids {
    private static int next, serial;

    public static synchronized int next() { return next++; }
    public static int peek() { return next; } // expect: race
    public synchronized void restart() { next = 0; } // expect: race
    public synchronized int serial() { return ++serial; } // expect: race
}

class Singleton {
    private static final Singleton ONE = new Singleton();
    private static int calls;

    private Singleton() { }
    public static Singleton get() { return ONE; }
    public synchronized void call() { calls++; }
}
