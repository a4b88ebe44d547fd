// run: verify
// A lock as an owner: rccjava's ghost parameters, with monitors and explicit locks.
package ghosts;

import java.util.concurrent.locks.*;
import safejvml.*;

@Owners("guard")
class Node {
    int value;
    Node next;

    @Requires("guard") int total() { return value + (next == null ? 0 : next.total()); }
    @Requires("read:this") int peek() { return value; }
    @Requires("this") void bump() { value++; }
    @Requires("read:this") void sneak() { value++; } // expect: unguarded-access|readonly-write
}

class Table {
    private final Object lock = new Object(), other = new Object();
    private final @Owned("lock") Node head = new Node();
    private final @Owned("other") Node spare = new Node();

    int total() { synchronized (lock) { return head.total(); } }
    void deep() { synchronized (lock) { head.next.next.value++; } }
    void grow() { synchronized (lock) { Node n = new Node(); n.next = head.next; head.next = n; } }
    void helped() { synchronized (lock) { helper(head); } }
    private void helper(Node n) { n.value++; }

    void wrong() { synchronized (other) { head.value++; } } // expect: unguarded-access
    synchronized int wrongCall() { return head.total(); } // expect: missing-lock
    void cross() { synchronized (lock) { head.next = spare; } } // expect: owner-mismatch
    void foreign(Table t) { synchronized (lock) { t.head.value++; } } // expect: unguarded-access
    void foreignLocked(Table t) { synchronized (t.lock) { t.head.value++; } }
    void late() { Node n; synchronized (lock) { n = head.next; } n.value++; } // expect: unguarded-access
    void helpedBadly() { synchronized (other) { careless(head); } }
    private void careless(Node n) { n.value++; } // expect: unguarded-access
}

class Explicit {
    private final ReentrantLock lock = new ReentrantLock();
    private final ReadWriteLock rw = new ReentrantReadWriteLock();
    private final @Owned("lock") Node a = new Node();
    private final @Owned("rw") Node b = new Node();

    void fine() { lock.lock(); try { a.bump(); } finally { lock.unlock(); } }
    int reads() { rw.readLock().lock(); try { return b.value + b.peek(); } finally { rw.readLock().unlock(); } }
    void writes() { rw.writeLock().lock(); try { b.value++; b.bump(); } finally { rw.writeLock().unlock(); } }

    void monitor() { synchronized (lock) { a.value++; } } // expect: unguarded-access
    void underRead() { rw.readLock().lock(); try { b.value = 1; } finally { rw.readLock().unlock(); } } // expect: unguarded-access
    void callUnderRead() { rw.readLock().lock(); try { b.bump(); } finally { rw.readLock().unlock(); } } // expect: missing-lock
    @Requires("this.a") void releases() { lock.unlock(); a.value++; lock.lock(); } // expect: unguarded-access
}

class Global {
    static final Object LOCK = new Object();
    static final @Owned("LOCK") Node ONE = new Node();
    static final @Owned("Global.class") Node TWO = new Node();

    static void one() { synchronized (LOCK) { ONE.bump(); } }
    static synchronized void two() { TWO.bump(); }
    static synchronized void crossed() { ONE.bump(); } // expect: missing-lock
    static void byParameter(Object lock, @Owned("#1") Node n) { synchronized (lock) { n.bump(); } }
    static void passes() { byParameter(LOCK, ONE); }
    static void passesWrong() { byParameter(LOCK, TWO); } // expect: owner-mismatch
}
