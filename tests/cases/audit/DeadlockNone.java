// run: audit
// Nested locks that look like cycles by their classes alone.
package deadlocknone;

import java.util.concurrent.locks.*;

class Readers {
    private final ReadWriteLock a = new ReentrantReadWriteLock(), b = new ReentrantReadWriteLock();

    public void ab() { a.readLock().lock(); b.readLock().lock(); b.readLock().unlock(); a.readLock().unlock(); }
    public void ba() { b.readLock().lock(); a.readLock().lock(); a.readLock().unlock(); b.readLock().unlock(); }
}

class GateInCallers {
    private final Object a = new Object(), b = new Object();

    private void ab() { synchronized (a) { synchronized (b) { } } }
    private void ba() { synchronized (b) { synchronized (a) { } } }
    public synchronized void forth() { ab(); }
    public synchronized void back() { ba(); }
}

// The part is only ever entered under its whole's lock, which it then takes again.
class Whole {
    private final Part part = new Part(this);

    public synchronized void update() { part.update(); }
    synchronized void changed() { }
}

class Part {
    private final Whole whole;

    Part(Whole whole) { this.whole = whole; }
    synchronized void update() { whole.changed(); }
}

interface Pipe { void push(); }

// Each wraps an older object.
class Counting implements Pipe {
    private final Pipe next;

    public Counting(Pipe next) { this.next = next; }
    public synchronized void push() { next.push(); }
}

class Buffering implements Pipe {
    private final Pipe next;

    public Buffering(Pipe next) { this.next = next; }
    public synchronized void push() { next.push(); }
}

// Two fields, one lock.
class Owner {
    private final Object lock = new Object();
    private final Helper helper = new Helper(lock, this);

    public void ask() { synchronized (lock) { helper.answer(); } }
    void answer() { synchronized (lock) { } }
}

class Helper {
    private final Object lock;
    private final Owner owner;

    Helper(Object lock, Owner owner) { this.lock = lock; this.owner = owner; }
    public void ask() { synchronized (lock) { owner.answer(); } }
    void answer() { synchronized (lock) { } }
}

class OneAfterAnother {
    private final Lock a = new ReentrantLock(), b = new ReentrantLock();

    private void handOver() { a.unlock(); b.lock(); b.unlock(); }
    public void ab() { a.lock(); handOver(); }
    public void ba() { b.lock(); a.lock(); a.unlock(); b.unlock(); }
}

// Nothing shows that a Noisy is ever printed, so this one is low.
class Journal {
    public static synchronized String print(Object any) { return any.toString(); }
}

class Noisy {
    public synchronized void work() { Journal.print("working"); }
    public synchronized String toString() { return "noisy"; }
}
