// run: verify
// A method without @Locks gets the clause that its body and its callees need.
package inferred;

import java.util.*;
import java.util.concurrent.*;
import safejvml.*;

@LockLevel(name = "high", above = "low")
@LockLevel(name = "low")
class Locks2 {
    static final @Level("high") Object HIGH = new Object();
    static final @Level("low") Object LOW = new Object();
}

interface Step { void run(); }
class Quiet implements Step { public void run() { } }
class Loud implements Step { public void run() { synchronized (Locks2.HIGH) { } } }
interface Bounded { @Locks("Locks2.low") void run(); }
class Within implements Bounded { public void run() { synchronized (Locks2.LOW) { } } }
class Beyond implements Bounded { public void run() { synchronized (Locks2.HIGH) { } } } // expect: bad-override

class Use {
    static void even(int n) { if (n > 0) odd(n - 1); }
    static void odd(int n) { if (n > 0) even(n - 1); else synchronized (Locks2.HIGH) { } }
    static void with(Object lock) { synchronized (lock) { } }
    static void underLow(Runnable r) { synchronized (Locks2.LOW) { r.run(); } }
    @Locks("#1") static void only(@Level("Locks2.low") Object lock) { synchronized (lock) { } }

    static void quiet(Quiet q) { synchronized (Locks2.LOW) { q.run(); } }
    static void bounded(Bounded b) { synchronized (Locks2.HIGH) { b.run(); } }
    static void later(Executor e) { synchronized (Locks2.LOW) { e.execute(() -> odd(0)); } }
    static void harmless() { underLow(() -> { }); }
    static void named() { synchronized (Locks2.HIGH) { synchronized (Locks2.LOW) { only(Locks2.LOW); } } }
    static Object text(Map<String, String> map) { synchronized (Locks2.LOW) { return map.get("key"); } }

    static void recursion() { synchronized (Locks2.LOW) { even(4); } } // expect: lock-order
    static void virtual(Step s) { synchronized (Locks2.LOW) { s.run(); } } // expect: lock-order
    static void argument() { synchronized (Locks2.LOW) { with(Locks2.HIGH); } } // expect: lock-order
    static void function() { underLow(() -> odd(0)); } // expect: lock-order
    static String printed(Key k) { synchronized (Locks2.LOW) { return "key " + k; } } // expect: lock-order
    static Bounded lambda() { return () -> odd(0); } // expect: bad-override
    @Locks({}) static void none() { synchronized (Use.class) { } } // expect: lock-order
}

class Key {
    @Override public int hashCode() { synchronized (Locks2.HIGH) { return 1; } }
    @Override public String toString() { synchronized (Locks2.HIGH) { return ""; } }
}
