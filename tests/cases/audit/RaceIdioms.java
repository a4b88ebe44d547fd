// run: audit
// Whole small classes as people write them, each with at most one slip.
package raceidioms;

import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.locks.*;

class BoundedBuffer {
    private final Object[] items = new Object[8];
    private int head, tail, count;

    public synchronized void put(Object item) throws InterruptedException {
        while (count == items.length) wait();
        items[tail] = item;
        tail = (tail + 1) % items.length;
        count++;
        notifyAll();
    }

    public synchronized Object take() throws InterruptedException {
        while (count == 0) wait();
        Object item = items[head];
        head = (head + 1) % items.length;
        count--;
        notifyAll();
        return item;
    }

    public boolean isEmpty() { return count == 0; } // expect: race
}

class Gate {
    private final Lock lock = new ReentrantLock();
    private final Condition opened = lock.newCondition();
    private boolean open;
    private int waiting;

    private void pause() throws InterruptedException { waiting++; opened.await(); waiting--; }

    public void pass() throws InterruptedException {
        lock.lock();
        try { while (!open) pause(); } finally { lock.unlock(); }
    }

    public void open() { lock.lock(); try { open = waiting > 0; opened.signalAll(); } finally { lock.unlock(); } }
    public void close() { open = false; } // expect: race
}

class Mailbox {
    private String letter;

    public synchronized void put(String s) { letter = s; notifyAll(); }

    public String take() throws InterruptedException {
        synchronized (this) { while (letter == null) wait(); }
        return letter; // expect: race
    }
}

class Account {
    private long balance;

    public Account(long opening) { balance = opening; normalise(); }
    private void normalise() { if (balance < 0) balance = 0; }
    public synchronized void deposit(long n) { balance += n; normalise(); }
    public synchronized long balance() { return balance; }
    public static void credit(Account to, long n) { synchronized (to) { to.balance += n; } }
    public static void debit(Account from, long n) { from.balance -= n; } // expect: race

    public Account copy() {
        Account copy = new Account(0);
        copy.balance = balance();
        return copy;
    }
}

class Cloned implements Cloneable {
    private int uses;

    public synchronized void use() { uses++; }
    public synchronized int uses() { return uses; }

    @Override public Cloned clone() throws CloneNotSupportedException {
        Cloned copy = (Cloned) super.clone();
        copy.uses = 0;
        return copy;
    }
}

class Restored implements java.io.Serializable {
    private transient int uses;

    public synchronized void use() { uses++; }
    private void readObject(java.io.ObjectInputStream in) { uses = 1; }
}

class GivenLock {
    private final Object mutex;
    private final List<String> items;

    public GivenLock(Object mutex) { this.mutex = mutex; items = new LinkedList<>(); }
    public void add(String s) { synchronized (mutex) { items.add(s); } }
    public int size() { synchronized (mutex) { return items.size(); } }
    @Override public String toString() { return "items " + items; } // expect: race
}

class GivenList {
    private final List<String> items;

    public GivenList(Collection<String> first) { items = new ArrayList<>(first); }
    public synchronized void add(String s) { items.add(s); }
    public void sort() { Collections.sort(items); } // expect: race
    public long count() { return items.stream().count(); } // expect: race
}

class LockWrappers {
    private final ReentrantLock lock = new ReentrantLock();
    private int n;

    private void enter() { lock.lock(); }
    private void leave() { lock.unlock(); }
    private void locked(Runnable action) { enter(); try { action.run(); } finally { leave(); } }
    public void add() { enter(); try { n++; } finally { leave(); } }
    public void subtract() { locked(() -> n--); }
    public void asserted() { assert lock.isHeldByCurrentThread(); n = 0; }
}

class Ticker {
    private final ScheduledExecutorService timer = Executors.newScheduledThreadPool(1);
    private long ticks;

    public void start() { timer.scheduleAtFixedRate(this::tick, 0, 1, TimeUnit.SECONDS); }
    private void tick() { ticks++; } // expect: race
    public synchronized long ticks() { return ticks; }
    public synchronized void reset() { ticks = 0; }
}

class Grid {
    private static final int[][] CELLS = new int[4][4];

    public static synchronized void mark(int x, int y) { CELLS[x][y]++; }
    public static synchronized int at(int x, int y) { return CELLS[x][y]; }
    public static void wipe(int x, int y) { CELLS[x][y] = 0; } // expect: race
}

class Striped {
    private final Object[] locks = {new Object(), new Object()};
    private final int[] counts = new int[2];

    public void add(int i) { synchronized (locks[i]) { counts[i]++; } }
    public int get(int i) { synchronized (locks[i]) { return counts[i]; } }
}

class NewLockEachTime {
    private int n;

    public synchronized void add() { n++; }
    public void useless() { synchronized (new Object()) { n++; } } // expect: race
}

class TwoLocks {
    private final Object readLock = new Object(), writeLock = new Object();
    private int value;

    public int get() { synchronized (readLock) { return value; } } // expect: race
    public void set(int n) { synchronized (writeLock) { value = n; } }
}

class Iterated {
    private int size;

    public synchronized void grow() { size++; }
    public synchronized int size() { return size; }

    public Iterator<Integer> iterator() {
        return new Iterator<Integer>() {
            private int at;

            @Override public boolean hasNext() { return at < size; } // expect: race
            @Override public Integer next() { synchronized (Iterated.this) { return at < size ? at++ : null; } }
        };
    }
}

class Replaced {
    private Map<String, String> map;

    public synchronized void put(String k) { if (map == null) map = new HashMap<>(); map.put(k, k); }

    public String get(String k) {
        Map<String, String> now;
        synchronized (this) { now = map; }
        return now.get(k); // expect: race
    }
}

class CopyOnWrite {
    private volatile List<String> items = new ArrayList<>();

    public synchronized void add(String s) { List<String> next = new ArrayList<>(items); next.add(s); items = next; }
    public int size() { return items.size(); }
}

class Versioned {
    protected int version;
}

class LockingKind extends Versioned {
    public synchronized void change() { version++; }
    public synchronized int version() { return version; }
}

class PlainKind extends Versioned {
    public void change() { version++; }
}

class Cursors {
    public class Cursor implements Iterator<Integer> {
        private int at;

        @Override public boolean hasNext() { return at < 9; }
        @Override public Integer next() { synchronized (Cursors.this) { return at++; } }
    }
}

class OwnCallback implements java.util.function.Consumer<String> {
    private String prefix;

    public synchronized void print(String with, List<String> lines) { prefix = with; lines.forEach(this); }
    public synchronized void clear() { prefix = ""; }
    @Override public void accept(String line) { System.out.println(prefix + line); }
}

class Sinks {
    private static final java.io.PrintStream OUT = System.out;
    private static final java.text.DateFormat DAY = java.text.DateFormat.getDateInstance();
    private final java.io.OutputStream given;

    public Sinks(java.io.OutputStream given) { this.given = given; }
    public synchronized void write() throws java.io.IOException { given.write(1); }
    public void flush() throws java.io.IOException { given.flush(); OUT.format("flushed"); }
    public String today() { return DAY.format(new Date()); } // expect: race
}

class CountedHandle {
    private Object resource;
    private int users;

    private synchronized void open() { if (resource == null) resource = new Object(); users++; }
    private synchronized void close() { if (--users == 0) resource = null; }

    public int use() { open(); try { return resource.hashCode(); } finally { close(); } }
    public int useLate() { open(); close(); return resource.hashCode(); } // expect: race
}

class UncountedHandle {
    private Object resource;

    private synchronized void open() { if (resource == null) resource = new Object(); }
    private synchronized void close() { resource = null; }

    public int use() { open(); try { return resource.hashCode(); } finally { close(); } } // expect: race
}

// Each thread has its own, in front of one that all share.
class LayeredCache {
    private final LayeredCache parent;
    private String last;

    LayeredCache(LayeredCache parent) { this.parent = parent; }

    public String get() {
        if (last != null) return last;
        if (parent == null) return "";
        synchronized (parent) { last = parent.get(); }
        return last;
    }
}

class Seeder {
    private static Random random;

    public static synchronized void start() {
        if (random != null) return;
        random = new Random();
        new Thread(() -> { synchronized (random) { random.setSeed(1); } }).start();
        synchronized (random) { random.setSeed(2); }
    }
}
