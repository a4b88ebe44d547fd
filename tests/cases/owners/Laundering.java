// run: verify --strict
// Losing sight of an owner, in an Object or a raw type, never makes a new one.
package laundering;

import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;
import java.util.function.*;
import safejvml.*;

@Owners("o") class Item { int n; }
@Owners({"self", "c"}) class Holder { @Owned("c") Item item; synchronized void set(@Owned("c") Item i) { item = i; } }
class Generic<T> { volatile T value; }
class Failure extends RuntimeException { final Object cause; Failure(Object c) { cause = c; } }

@Owners("self")
class Sheep implements Cloneable {
    private final @Owned("this") Item wool = new Item();

    synchronized void shear() { wool.n++; }
    synchronized Sheep twin() throws CloneNotSupportedException { return (Sheep) clone(); } // expect: escape|undeclared
}

@Owners("self")
class Plain implements Cloneable {
    int n;

    synchronized Plain twin() throws CloneNotSupportedException { return (Plain) clone(); }
    Plain racy() throws CloneNotSupportedException { return (Plain) clone(); } // expect: missing-lock|unguarded-access
}

class Use {
    static volatile Object any;
    static final Queue<@Owned("self") Item> SHARED = new ConcurrentLinkedQueue<>();
    static final AtomicReference<@Owned("self") Item> LATEST = new AtomicReference<>();

    static void read() { System.out.println(((Item) any).n); } // expect: undeclared
    static void locked() { Item i = (Item) any; synchronized (i) { i.n++; } } // expect: undeclared
    static @Owned("self") Item claim() { return (Item) any; } // expect: undeclared
    static void fill(@Owned("readonly") Item i) { Holder h = (Holder) any; synchronized (h) { h.item = i; } } // expect: undeclared
    static void fillByCall(@Owned("readonly") Item i) { ((Holder) any).set(i); } // expect: undeclared
    static void hideQueue() { any = SHARED; } // expect: undeclared
    static void hideInHolder(Generic<Queue<Item>> g) { g.value = SHARED; } // expect: undeclared
    static void wildcard(Queue<? super Item> q, @Owned("readonly") Item i) { q.add(i); } // expect: undeclared
    static void generic(Generic<Item> g, @Owned("thisThread") Item i) { g.value = i; } // expect: escape
    static void thrown(@Owned("thisThread") Item i) { throw new Failure(i); } // expect: escape
    static void caught(Runnable r) { try { r.run(); } catch (Failure f) { ((Item) f.cause).n++; } } // expect: undeclared
    static void atomic(@Owned("thisThread") Item i) { LATEST.set(i); } // expect: escape
    static void atomicUse() { LATEST.get().n++; } // expect: unguarded-access
    static void atomicUpdate(@Owned("readonly") Item i) { LATEST.updateAndGet(old -> i); } // expect: owner-mismatch
    static void identity(@Owned("self") Item i) { Function<Item, Item> f = x -> x; f.apply(i).n++; } // expect: undeclared|unguarded-access
    static void optional(@Owned("self") Item i) { Optional.of(i).get().n++; } // expect: unguarded-access
    static void covariant(@Owned("self") Item @Owned("thisThread") [] a, @Owned("readonly") Item i) { Object[] o = a; o[0] = i; } // expect: owner-mismatch
    static void copied(@Owned("self") Item @Owned("thisThread") [] a) { Item[] b = new Item[1]; System.arraycopy(a, 0, b, 0, 1); b[0].n++; } // expect: unguarded-access
    static void cloned(@Owned("self") Item @Owned("thisThread") [] a) { a.clone()[0].n++; } // expect: unguarded-access
    static void asList(int @Owned("self") [] a) { Arrays.asList(a).get(0)[0]++; } // expect: unguarded-access
    static void viewOfArray(String @Owned("self") [] a) { List<String> l; synchronized (a) { l = Arrays.asList(a); } l.set(0, ""); } // expect: missing-lock
    static void viewLocked(@Owned("self") Map<String, String> m) { Set<String> keys; synchronized (m) { keys = m.keySet(); } synchronized (keys) { keys.clear(); } } // expect: missing-lock
    static void entry(@Owned("self") Map<String, String> m) { Map.Entry<String, String> e; synchronized (m) { e = m.entrySet().iterator().next(); } e.setValue(""); } // expect: missing-lock
    static void lazy(@Owned("self") List<String> l) { java.util.stream.Stream<String> s; synchronized (l) { s = l.stream(); } s.count(); } // expect: missing-lock|escape|undeclared
    static void printed(@Owned("self") List<String> l) { System.out.println(l); } // expect: missing-lock
    static String concatenated(@Owned("self") List<String> l) { return "" + l; } // expect: missing-lock
    static int asSequence(@Owned("self") StringBuilder b) { CharSequence s = b; return s.length(); } // expect: missing-lock
    static void filledLate(@Owned("self") Item i) { List<Item> l = new ArrayList<>(); for (int k = 0; k < 2; k++) { if (k > 0) l.get(0).n++; l.add(i); } } // expect: unguarded-access
    static void supplier(@Owned("self") Item i) { Supplier<Item> s = () -> i; s.get().n++; } // expect: undeclared|unguarded-access
    static void mapped(@Owned("self") Item i) { java.util.stream.Stream.of("").map(s -> i).forEach(x -> x.n++); } // expect: unguarded-access
    static void matrix() { int[][] m = new int[2][2]; int[] row = m[0]; new Thread(() -> m[0][0]++).start(); row[0]++; } // expect: unguarded-access|escape
    static void wrapper() { List<String> l = new ArrayList<>(); List<String> s = Collections.synchronizedList(l); new Thread(() -> s.add("")).start(); l.add(""); } // expect: escape|missing-lock|readonly-write|undeclared
}
