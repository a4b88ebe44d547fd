// run: verify --strict
// Ways round the rules that must all be closed.
package sneaky;

import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.locks.*;
import java.util.function.*;
import java.util.stream.*;
import safejvml.*;

@Owners("o") class Item { int n; @Requires("this") void bump() { n++; } }
@Owners("o") class Link { volatile Item item; Link() { } Link(@Owned("o") Item i) { item = i; } }
@Owners("o") class Leaky { int n; Leaky() { Use.any = this; } } // expect: escape|undeclared
@Owners("thisThread") class Finalised { int n; final Item item; Finalised(@Owned("thisThread") Item i) { item = i; } @Override protected void finalize() { item.n++; } } // expect: escape|undeclared|bad-override|unguarded-access

@Owners("o")
class Lazy {
    int cached;
    @Requires("this") int get() { if (cached == 0) cached = 1; return cached; }
    @Requires("read:this") Runnable later() { return () -> System.out.println(cached); } // expect: escape|unguarded-access|undeclared
    class Inner implements Runnable { public void run() { cached++; } } // expect: unguarded-access
}

@Owners("thisThread")
class Local {
    int n;
    class Inner implements Runnable { public void run() { n++; } }
    static class Nested { static Local kept; } // expect-somewhere: owner-mismatch
    void fork() { new Thread(new Inner()).start(); } // expect: escape
    void keep() { Use.any = new Inner(); } // expect: escape
    class Forker { void fork() { new Thread(() -> n++).start(); } } // expect: escape
}

@Owners("self")
class Shared extends ArrayList<String> {
    void own() { add(""); } // expect: missing-lock
}

@Owners("self")
class Guarded implements Cloneable {
    final Object lock = new Object();
    @GuardedBy("lock") int n;
    private final @Owned("this") List<@Owned("this") List<String>> lists = null;
    synchronized Object twin() throws CloneNotSupportedException { return clone(); } // expect: missing-lock|escape
    synchronized void first() { Use.any = lists.stream().findFirst().get(); } // expect: escape
    synchronized void all() { Use.any = lists.stream().toArray(); } // expect: escape|undeclared
    synchronized Stream<List<String>> stream() { return lists.stream(); } // expect: escape|undeclared
}

class Matrix {
    @GuardedBy("this") private final int[][] grid = new int[2][2];
    @GuardedBy("this") private final Map<String, List<String>> groups = new HashMap<>();
    private static final int[][] TABLE = {{1}, {2}};

    synchronized void set() { grid[0][0] = TABLE[0][0]; groups.get("").add(""); }
    void row() { int[] r; synchronized (this) { r = grid[0]; } r[0]++; } // expect: unguarded-access
    void group() { List<String> l; synchronized (this) { l = groups.get(""); } l.size(); } // expect: missing-lock
    synchronized void share(Matrix m) { List<String> l = groups.get(""); Use.any = l; } // expect: escape|undeclared
}

class Use {
    static volatile Object any;
    static final ThreadLocal<@Owned("self") Item> MINE = new ThreadLocal<>();
    static final BlockingQueue<Item> PLAIN = new LinkedBlockingQueue<>();

    static void unknownHolder(@Owned("readonly") Item i) { ((Link) any).item = i; } // expect: undeclared
    static void frozenCache(@Owned("readonly") Lazy l) { l.get(); } // expect: readonly-write
    static void freezeLate() { Item i = new Item(); Link l = new @Owned("readonly") Link(i); any = l; i.n++; } // expect: readonly-write
    static void plainQueue() throws Exception { Item i = new Item(); PLAIN.put(i); i.n++; } // expect: unguarded-access|escape
    static void future(Executor e) { CompletableFuture<List<String>> f = CompletableFuture.supplyAsync(ArrayList::new); f.thenAcceptAsync(l -> l.add("")); } // expect: undeclared|missing-lock
    static void completed(@Owned("thisThread") Item i, CompletableFuture<Item> f) { f.complete(i); } // expect: escape
    static void exchanged(@Owned("thisThread") Item i, Exchanger<Item> x) throws Exception { x.exchange(i); } // expect: escape
    static void comparator(@Owned("thisThread") Item i) { any = new ConcurrentSkipListSet<String>((a, b) -> i.n++); } // expect: escape
    static void composed(Executor e, @Owned("thisThread") Item i) { Consumer<String> c = s -> i.n++; any = c.andThen(c); } // expect: escape
    static void readLock(@Owned("self") Item i, ReadWriteLock l) { l.writeLock().lock(); try { i.n++; } finally { l.writeLock().unlock(); } } // expect: unguarded-access
    static void loopLock(@Owned("self") Item @Owned("thisThread") [] a) { synchronized (a[0]) { a[0].n++; } } // expect: unguarded-access
    static void earlierView(@Owned("thisThread") List<@Owned("self") List<String>> ls) {
        Iterator<String> old = null;
        for (List<String> l : ls) synchronized (l) { if (old != null) old.next(); old = l.iterator(); } // expect: missing-lock|undeclared
    }
    static void varargs(@Owned("thisThread") Item i) { keep(i, i); } // expect: escape|undeclared
    private static void keep(Object... all) { any = all[0]; }
    static void ranLater(@Owned("self") Item i) { Runnable r; synchronized (i) { r = i::bump; } r.run(); } // expect: missing-lock
    static void reduced(@Owned("self") Item i) { Stream.of(new Item()).reduce(i, (a, b) -> a).n++; } // expect: unguarded-access|owner-mismatch
    static void flat(@Owned("thisThread") List<@Owned("self") Item> l) { Stream.of(l).flatMap(x -> x.stream()).forEach(x -> x.n++); } // expect: unguarded-access|undeclared|escape
    static void merged(@Owned("self") Item i) { Map<String, Item> m = new HashMap<>(); m.getOrDefault("", i).n++; } // expect: unguarded-access
    static void drained(BlockingQueue<@Owned("self") Item> q) { List<Item> l = new ArrayList<>(); q.drainTo(l); l.get(0).n++; } // expect: unguarded-access
}
