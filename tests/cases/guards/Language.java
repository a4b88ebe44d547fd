// Enums, records, switches and patterns.
// needs: java 17
package language;

import java.util.concurrent.locks.*;
import safejvml.*;

enum Registry {
    MAIN { @Override void reset() { synchronized (this) { uses = 0; } } },
    SPARE { @Override void reset() { uses = 0; } }; // expect: unguarded-access

    @GuardedBy("this") int uses = 1;
    abstract void reset();
    static void good() { synchronized (MAIN) { MAIN.uses++; } }
    static void bad() { synchronized (MAIN) { SPARE.uses++; } } // expect: unguarded-access
}

class Cell { @GuardedBy("this") int value; }

record Pair(Cell left, Cell right) {
    void good() { synchronized (left) { left().value++; } }
    static void outside(Pair p) { synchronized (p.left()) { p.left().value++; } }
    void bad() { synchronized (left) { right.value++; } } // expect: unguarded-access
}

class Switches {
    private final Lock lock = new ReentrantLock();
    @GuardedBy("lock") int n;

    int arrows(Registry r) {
        lock.lock(); try { return switch (r) { case MAIN -> n; case SPARE -> { n++; yield 0; } }; } finally { lock.unlock(); }
    }
    void strings(String s) { switch (s) { case "a": lock.lock(); break; default: lock.lock(); } n++; lock.unlock(); }
    int yielded(int k, Cell c) {
        return 1 + switch (k) { case 0 -> { synchronized (c) { yield c.value; } } default -> 0; };
    }
    void pattern(Object o) { synchronized (o) { if (o instanceof Cell c) c.value++; } }
    void fallsThrough(int k) {
        switch (k) { case 0: lock.lock(); case 1: n++; lock.unlock(); } // expect: unguarded-access
    }
}
