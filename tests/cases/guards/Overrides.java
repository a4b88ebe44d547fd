// Requirements pass through interfaces, generics and bridges, and an override may not add one.
package overrides;

import java.util.function.*;
import safejvml.*;

interface Sink<T> {
    @GuardedBy("this") void put(T item);
    @GuardedBy("this") default void putTwice(T item) { put(item); put(item); }
    default void putSafely(T item) { synchronized (this) { put(item); } }
    default void putCarelessly(T item) { put(item); } // expect: missing-lock
    T take();
}

class Names implements Sink<String> {
    @GuardedBy("this") String last;
    @GuardedBy("this") @Override public void put(String name) { last = name; }
    @Override public synchronized String take() { return last; }
}

class Greedy implements Sink<String> {
    @GuardedBy("this") String last;
    @Override public synchronized void put(String name) { last = name; }
    @GuardedBy("this") @Override public String take() { return last; } // expect: bad-override
}

class Task implements Runnable {
    @GuardedBy("this") int runs;
    @GuardedBy("this") @Override public void run() { runs++; } // expect: bad-override
}

class Child extends Names {
    @GuardedBy("this") @Override public void put(String name) { super.put(name); last = null; }
    void viaSuper() { super.put(""); } // expect: missing-lock
    int inherited() { return last.length(); } // expect: unguarded-access
}

class Counter {
    @GuardedBy("this") int count;
    interface Visitor { @Requires("#1") void visit(Counter counter); }
    void accept(Visitor visitor) { synchronized (this) { visitor.visit(this); } }
    void acceptCarelessly(Visitor visitor) { visitor.visit(this); } // expect: missing-lock
    static Visitor reset() { return counter -> counter.count = 0; }
    Visitor resetOwn() { return counter -> count = 0; } // expect: unguarded-access
}

class Users {
    static <S extends Sink<String>> void good(S sink) { synchronized (sink) { sink.putTwice(""); } }
    static <C extends Counter & Runnable> void bound(C c) { synchronized (c) { c.count++; } }
    static <S extends Sink<String>> void bad(S sink) { sink.put(""); } // expect: missing-lock
    static void concrete(Names names) { names.putTwice(""); } // expect: missing-lock
    static void widened(Sink<String> sink) { Consumer<String> c = sink::put; c.accept(""); } // expect: missing-lock
}
