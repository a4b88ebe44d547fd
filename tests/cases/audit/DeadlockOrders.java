// run: audit
// says: thread 3
// Each class has one cycle, which is reported once.
package deadlockorders;

import java.util.*;
import java.util.concurrent.locks.*;

class Explicit {
    private final Lock in = new ReentrantLock(), out = new ReentrantLock();

    public void send() {
        in.lock();
        try {
            out.lock(); // expect: deadlock
            out.unlock();
        } finally { in.unlock(); }
    }
    public void receive() { out.lock(); try { in.lock(); in.unlock(); } finally { out.unlock(); } }
    public void receiveAgain() { out.lock(); try { in.lock(); in.unlock(); } finally { out.unlock(); } }
}

class ReadAndWrite {
    private final ReadWriteLock table = new ReentrantReadWriteLock();

    public synchronized void look() { table.readLock().lock(); table.readLock().unlock(); } // expect: deadlock
    public void change() { table.writeLock().lock(); try { synchronized (this) { } } finally { table.writeLock().unlock(); } }
}

class Three {
    private static final Object A = new Object(), B = new Object(), C = new Object();

    public static void ab() { synchronized (A) { synchronized (B) { } } } // expect: deadlock
    public static void bc() { synchronized (B) { synchronized (C) { } } }
    public static void ca() { synchronized (C) { synchronized (A) { } } }
}

class ClassAndInstance {
    public static synchronized void visit(ClassAndInstance one) { one.touch(); } // expect: deadlock
    public synchronized void touch() { }
    public synchronized void register() { count(); }
    public static synchronized void count() { }
}

class ThroughHelper {
    private static final Object A = new Object(), B = new Object();

    private static void both(Object first, Object second) { synchronized (first) { synchronized (second) { } } } // expect: deadlock
    public static void forth() { both(A, B); }
    public static void back() { both(B, A); }
}

class ThroughLambda {
    private static final Object A = new Object(), B = new Object();

    private static void underA(Runnable task) { synchronized (A) { task.run(); } }
    public static void forth() { underA(() -> { synchronized (B) { } }); }
    public static void back() { synchronized (B) { synchronized (A) { } } } // expect: deadlock
}

// The gate is on one path only.
class HalfGated {
    private static final Object GATE = new Object(), A = new Object(), B = new Object();

    public static void gated() { synchronized (GATE) { synchronized (A) { synchronized (B) { } } } }
    public static void open() { synchronized (A) { synchronized (B) { } } } // expect: deadlock
    public static void back() { synchronized (GATE) { synchronized (B) { synchronized (A) { } } } }
}

// Each instance has its own gate, and all share the two locks.
class OwnGate {
    private static final Object A = new Object(), B = new Object();

    public synchronized void forth() { synchronized (A) { synchronized (B) { } } } // expect: deadlock
    public synchronized void back() { synchronized (B) { synchronized (A) { } } }
}

class Source {
    private final List<Runnable> listeners = new ArrayList<>();

    public synchronized void listen(Runnable listener) { listeners.add(listener); }
    public synchronized void fire() { for (Runnable listener : listeners) listener.run(); }
}

// It is seen to hand itself to the source, which shows that Runnable.run gets here.
class Sink implements Runnable {
    public synchronized void attach(Source source) { source.listen(this); } // expect: deadlock
    public synchronized void run() { }
}
