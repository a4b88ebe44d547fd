// run: verify --strict
// An iterator has a position of its own, even if its collection is only read or is thread-safe.
package cursors;

import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.locks.*;
import safejvml.*;

class Racy {
    static final @Owned("readonly") List<String> NAMES = new ArrayList<>();
    static final Queue<String> QUEUE = new ConcurrentLinkedQueue<>();
    static final @Owned("readonly") Iterator<String> KEPT = NAMES.iterator();
    static volatile Object any;

    static void kept() { KEPT.next(); } // expect: undeclared
    static void given(@Owned("readonly") Iterator<String> i) { i.next(); } // expect: undeclared
    static void listed(@Owned("readonly") Enumeration<String> e) { Collections.list(e); } // expect: undeclared
    static void joined(boolean b) { (b ? NAMES.iterator() : KEPT).next(); } // expect: undeclared
    static void captured() {
        Iterator<String> i = NAMES.iterator();
        new Thread(() -> i.next()).start(); // expect: undeclared
        i.next(); // expect: undeclared
    }
    static void concurrent() {
        Iterator<String> i = QUEUE.iterator();
        new Thread(() -> i.next()).start(); // expect: undeclared
    }
    static void referred() {
        Iterator<String> i = QUEUE.iterator();
        new Thread(i::next).start(); // expect: undeclared
    }
    static void anonymous() {
        Iterator<String> i = QUEUE.iterator();
        new Thread(new Runnable() { public void run() { i.next(); } }).start(); // expect: undeclared
    }
    static void split() {
        Spliterator<String> s = NAMES.spliterator();
        NAMES.parallelStream().forEach(n -> s.tryAdvance(x -> { })); // expect: undeclared
    }
    static void enumerated() {
        Enumeration<String> e = Collections.enumeration(NAMES);
        new Thread(() -> e.nextElement()).start(); // expect: undeclared
    }
    private static void step(Iterator<String> i) { i.next(); } // expect: undeclared
    static void helped() { step(KEPT); }
    static void cast() { ((Iterator<?>) any).next(); } // expect: undeclared
    static void disguised() {
        Iterator<String> i = NAMES.iterator();
        Iterable<String> once = () -> i; // expect: undeclared
    }
}

class Once implements Iterable<String> {
    public Iterator<String> iterator() { return Racy.KEPT; } // expect: undeclared
}

class Afresh implements Iterable<String> {
    public Iterator<String> iterator() { return Racy.any == null ? Collections.<String>emptyIterator() : Racy.NAMES.iterator(); }
}

@Owners("self")
class Turns {
    private final ReadWriteLock lock = new ReentrantReadWriteLock();
    private final @Owned("lock") List<String> names = new ArrayList<>();
    private @GuardedBy("lock") @Owned("lock") Iterator<String> turn;

    String racy() { lock.readLock().lock(); try { return turn.next(); } finally { lock.readLock().unlock(); } } // expect: missing-lock
    String next() { lock.writeLock().lock(); try { return turn.next(); } finally { lock.writeLock().unlock(); } }
    void restart() { lock.writeLock().lock(); try { turn = names.iterator(); } finally { lock.writeLock().unlock(); } }
    void scan() { lock.readLock().lock(); try { for (String s : names) s.length(); } finally { lock.readLock().unlock(); } }
}

@Owners("o")
class Holder {
    private @Owned("this") Iterator<String> cursor;

    @Requires("this") String next() { return cursor.next(); }
    static void frozen(@Owned("readonly") Holder h) { h.next(); } // expect: readonly-write
}

class Fine {
    static void loops() { for (String a : Racy.NAMES) for (String b : Racy.QUEUE) a.concat(b); }
    static void either(boolean b) { (b ? Racy.NAMES.iterator() : Racy.QUEUE.iterator()).next(); }
    static void atOnce() { Iterator<String> i = Racy.QUEUE.iterator(); Racy.NAMES.forEach(n -> i.next()); }
    static void inThread() { new Thread(() -> { for (String s : Racy.QUEUE) s.length(); }).start(); }
    private static void step(Iterator<String> i) { i.next(); }
    static void local() { step(new ArrayList<String>().iterator()); }
}
