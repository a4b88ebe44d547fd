// run: audit
// says: with the two objects swapped
// Two objects of one class: a cycle only where two threads can have them in opposite roles.
package deadlockpeers;

import java.util.*;
import java.util.concurrent.locks.*;

class Account {
    public static void transfer(Account from, Account to) { synchronized (from) { synchronized (to) { } } } // expect: deadlock
}

class Cell {
    private final Lock lock = new ReentrantLock();

    public void swap(Cell other) {
        lock.lock();
        try {
            other.lock.lock(); // expect: deadlock
            other.lock.unlock();
        } finally { lock.unlock(); }
    }
}

class Money {
    public synchronized int cents() { return 1; }
    public synchronized boolean equals(Object other) { return other instanceof Money && ((Money) other).cents() == cents(); } // expect: deadlock
}

// The JDK's addAll reads the other bag.
class Bag extends AbstractCollection<String> {
    private final List<String> items = new ArrayList<>();

    public synchronized boolean addAll(Collection<? extends String> more) { return items.addAll(more); } // expect: deadlock
    public synchronized Iterator<String> iterator() { return new ArrayList<>(items).iterator(); }
    public synchronized int size() { return items.size(); }
}

// The outer lock is swapped with the rest, so it is no gate.
class TwoLocks {
    private final Object head = new Object(), tail = new Object();

    public void put() { synchronized (tail) { } }
    public void drainTo(TwoLocks other) { synchronized (tail) { synchronized (head) { other.put(); } } } // expect: deadlock
}

class Seat { }

class Hall {
    private final Seat[] seats = {new Seat(), new Seat()};

    private static void lockBoth(Seat one, Seat other) { synchronized (one) { synchronized (other) { } } } // expect: deadlock
    public void exchange(int from, int to) { lockBoth(seats[from], seats[to]); }
}

class ByBranches {
    final int id = 0;

    public static void both(ByBranches a, ByBranches b) {
        if (a.id < b.id) { synchronized (a) { synchronized (b) { } } }
        else { synchronized (b) { synchronized (a) { } } }
    }
}

class BySorting {
    final int id = 0;

    public static void both(BySorting a, BySorting b) {
        BySorting first = a.id < b.id ? a : b, second = a.id < b.id ? b : a;
        synchronized (first) { synchronized (second) { } }
    }
}

class ByCaller {
    final int id = 0;

    private static void inOrder(ByCaller first, ByCaller second) { synchronized (first) { synchronized (second) { } } }
    public static void both(ByCaller a, ByCaller b) { if (a.id < b.id) inOrder(a, b); else inOrder(b, a); }
}

class Gated {
    public static synchronized void both(Gated a, Gated b) { synchronized (a) { synchronized (b) { } } }
}

class Tree {
    private final List<Tree> children = new ArrayList<>();

    public synchronized void adopt(Tree child) { children.add(child); child.refresh(); }
    public synchronized void refresh() { for (Tree child : children) child.refresh(); }
}

class Copy {
    public synchronized int read() { return 1; }
    public synchronized Copy duplicate() { Copy copy = new Copy(); copy.fillFrom(this); return copy; }
    private synchronized void fillFrom(Copy original) { original.read(); }
}

// No thread gets past the other's `tail`, so none waits for `head` on both sides.
class TwoEnds {
    private final Object tail = new Object(), head = new Object();

    public void offer() { synchronized (tail) { synchronized (head) { } } }
    public void drainTo(TwoEnds other) {
        synchronized (tail) {
            synchronized (head) {
                other.offer(); // expect: deadlock
            }
        }
    }
}
