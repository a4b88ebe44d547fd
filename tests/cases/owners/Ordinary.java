// run: verify --strict
// verdict: proved
// Everyday code, with only @GuardedBy, final and volatile, and @Requires for what a caller lends.
package ordinary;

import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;
import java.util.concurrent.locks.*;
import java.util.stream.*;
import safejvml.*;

enum Colour { RED, GREEN; Colour next() { return values()[(ordinal() + 1) % 2]; } }

final class Point {
    final int x, y;
    Point(int x, int y) { this.x = x; this.y = y; }
    @Override public boolean equals(Object o) { return o instanceof Point && ((Point) o).x == x; }
    @Override public int hashCode() { return Objects.hash(x, y); }
    @Override public String toString() { return "(" + x + ", " + y + ")"; }
}

class Registry {
    private static final List<String> NAMES = Arrays.asList("a", "b");
    private static final int[] PRIMES = {2, 3, 5};
    private static final Map<String, Integer> CODES = new HashMap<>();
    static { CODES.put("a", 1); }
    @GuardedBy("this") private final Map<String, Point> points = new HashMap<>();
    @GuardedBy("this") private final StringBuilder log = new StringBuilder();
    private final ConcurrentMap<String, AtomicInteger> hits = new ConcurrentHashMap<>();
    private final List<Runnable> listeners = new CopyOnWriteArrayList<>();
    private volatile boolean closed;

    synchronized void put(String k, Point p) { points.put(k, p); log.append(k).append('\n'); }
    synchronized Point get(String k) { return points.computeIfAbsent(k, s -> new Point(0, 0)); }
    synchronized int sum() { int n = 0; for (Map.Entry<String, Point> e : points.entrySet()) n += e.getValue().x; return n; }
    synchronized List<String> keys() { return new ArrayList<>(points.keySet()); }
    synchronized List<Point> far() { return points.values().stream().filter(p -> p.x > 9).collect(Collectors.toList()); }
    synchronized String log() { return log.toString(); }
    void hit(String k) { hits.computeIfAbsent(k, s -> new AtomicInteger()).incrementAndGet(); }
    void listen(Runnable r) { listeners.add(r); }
    void close() { closed = true; for (Runnable r : listeners) r.run(); }
    int constants(int i) { return NAMES.get(i).length() + PRIMES[i] + CODES.get("a"); }
    int sorted() { List<String> k = keys(); Collections.sort(k); return k.size() + far().size(); }
}

class Ring<T> {
    private final Lock lock = new ReentrantLock();
    private final Condition changed = lock.newCondition();
    @GuardedBy("lock") private Object[] items = new Object[4];
    @GuardedBy("lock") private int count;

    void put(T t) {
        lock.lock();
        try {
            if (count == items.length) items = Arrays.copyOf(items, count * 2);
            items[count++] = t;
            changed.signalAll();
        } finally { lock.unlock(); }
    }

    @SuppressWarnings("unchecked") T take() throws InterruptedException {
        lock.lock();
        try { while (count == 0) changed.await(); return (T) items[--count]; } finally { lock.unlock(); }
    }
}

class Nested {
    @GuardedBy("this") private final Map<String, List<String>> groups = new HashMap<>();
    @GuardedBy("this") private final int[][] grid = new int[3][3];

    synchronized void add(String k, String v) { groups.computeIfAbsent(k, s -> new ArrayList<>()).add(v); }
    synchronized int size(String k) { List<String> l = groups.get(k); return l == null ? 0 : l.size(); }
    synchronized void mark(int x, int y) { grid[x][y]++; }
}

class Frozen {
    private final List<String> names;
    private final int[] data;

    @Requires({"read:#1", "read:#2"}) Frozen(List<String> names, int[] data) { this.names = Collections.unmodifiableList(new ArrayList<>(names)); this.data = data.clone(); }
    int size() { return names.size() + data[0]; }
}

class Main {
    private static int total(int... xs) { int n = 0; for (int x : xs) n += x; return n; }
    @Requires("read:#1") static int shared(int[] xs) { int n = 0; for (int x : xs) n += x; return n; }
    private static String join(List<String> parts) { StringBuilder b = new StringBuilder(); for (String p : parts) b.append(p); return b.toString(); }
    static int name(String s) { switch (s) { case "a": return 1; default: return 0; } }
    static int colour(Colour c) { switch (c) { case RED: return 1; default: return Colour.valueOf("RED").ordinal(); } }
    static int words(String s) { int n = 0; for (String w : s.split(" ")) n += w.toCharArray()[0]; return n; }
    static int local() { int[][] m = new int[2][2]; m[0][1] = 3; List<int[]> l = new ArrayList<>(); l.add(m[0]); return l.get(0)[1]; }
    static int parse(String s) { try { return Integer.parseInt(s); } catch (NumberFormatException e) { throw new IllegalStateException("bad " + s, e); } }

    public static void main(String[] args) throws Exception {
        Registry r = new Registry();
        ExecutorService pool = Executors.newFixedThreadPool(2);
        List<Future<Integer>> results = new ArrayList<>();
        for (String a : args) results.add(pool.submit(() -> { r.put(a, new Point(1, 2)); return r.sum(); }));
        for (Future<Integer> f : results) System.out.println(String.format("%d %s", f.get(), r.get("a")));
        Thread[] threads = new Thread[2];
        for (int i = 0; i < 2; i++) { threads[i] = new Thread(() -> r.hit("x")); threads[i].start(); }
        for (Thread t : threads) t.join();
        System.out.println(total(1, 2) + shared(new int[] {1}) + join(Arrays.asList("a", "b")) + new Frozen(r.keys(), new int[1]).size());
        pool.shutdown();
    }
}
