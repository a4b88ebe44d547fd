// run: audit
// says: Counter.count is read without 'this', which guards it in 1 of 2 methods
// says: Pair.value is read without 'other'
// says: Nested.events is written without 'Nested.this'
// needs: locals
// says: called from Helpers.unlocked
// Some accesses show a guard, and another lacks it.
package racefields;

import java.util.concurrent.Executor;

class Counter {
    private int count;

    public synchronized void increment() { count++; }
    public int get() { return count; } // expect: race
}

class Setting {
    private int limit;

    public synchronized int limit() { return limit; }
    public void setLimit(int n) { limit = n; } // expect: race
}

class Minority {
    private int size;

    public synchronized void setSize(int n) { size = n; }
    public synchronized int size() { return size; }
    public boolean isEmpty() { return size == 0; } // expect: race
    public boolean isOdd() { return size % 2 == 1; } // expect: race
    public boolean isLarge() { return size > 99; } // expect: race
    public int half() { return size / 2; } // expect: race
    public int twice() { return size * 2; } // expect: race
    public int next() { return size + 1; } // expect: race
    public int last() { return size - 1; } // expect: race
}

class Ledger {
    private long balance, fees, entries, largest;

    public synchronized void book(long amount) {
        balance += amount;
        fees += amount / 100;
        entries++;
        largest = Math.max(largest, amount);
    }

    public long balance() { return balance; } // expect: race
}

class Helpers {
    private int safe, unsafe;

    private void bumpSafe() { safe++; }
    private void bumpUnsafe() { unsafe++; } // expect: race
    protected void check() { if (safe < 0) safe = 0; }

    public synchronized void locked() { bumpSafe(); bumpUnsafe(); check(); }
    public synchronized void reset() { safe = 0; unsafe = 0; }
    public void unlocked() { bumpUnsafe(); }
}

class Template {
    protected int written;

    public synchronized void write() { written++; append(); }
    public synchronized int written() { return written; }
    protected void append() { }
}

class Subclass extends Template {
    @Override protected void append() { written++; }
    public void rewind() { written = 0; } // expect: race
}

class Widened extends Template {
    @Override public void append() { written += 2; }
}

class Pair {
    private int value;

    public synchronized void set(int n) { value = n; }
    public synchronized void copy(Pair other) { value = other.value; } // expect: race
}

class AfterTheBlock {
    private final Object lock = new Object();
    private int next;

    public void reset() { synchronized (lock) { next = 0; } }

    public int take() {
        synchronized (lock) { next++; }
        return next; // expect: race
    }
}

class Nested {
    private int events;

    public synchronized void add() { events++; }
    public synchronized int events() { return events; }

    public class Right {
        public void fire() { synchronized (Nested.this) { events++; } }
    }

    public class Wrong {
        public synchronized void fire() { events++; } // expect: race
    }

    public synchronized void later(Executor executor) {
        executor.execute(() -> events++); // expect: race
    }

    public synchronized void now(java.util.List<String> names) { names.forEach(name -> events++); }
}

class Slots {
    private final int[] slots = new int[8];

    public synchronized void add(int i) { slots[i]++; }
    public synchronized int get(int i) { return slots[i]; }
    public int capacity() { return slots.length; }
    public void clear(int i) { slots[i] = 0; } // expect: race
}
