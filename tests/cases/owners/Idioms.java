// run: verify --strict
// verdict: proved
// Right code of many shapes, with owners.
package idioms;

import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;
import java.util.stream.*;
import safejvml.*;

@Owners("o") class Item { int n; Item() { } Item(int n) { this.n = n; } @Requires("read:this") int n() { return n; } }

@Owners("o")
class Tree {
    int key;
    Tree left, right;

    Tree(int key) { this.key = key; }
}

@Owners("self")
class Index {
    private @Owned("this") Tree root;
    private int[] counts = new int[4];
    private final Deque<String> recent = new ArrayDeque<>();
    private final @Owned("this") List<@Owned("this") Item> items = new ArrayList<>();

    synchronized void put(int k) { root = insert(root, k); }
    private @Owned("this") Tree insert(@Owned("this") Tree t, int k) {
        if (t == null) return new Tree(k);
        if (k < t.key) t.left = insert(t.left, k); else t.right = insert(t.right, k);
        return t;
    }
    synchronized void grow() { counts = Arrays.copyOf(counts, 8); counts[7]++; recent.push(""); }
    synchronized int[] counts() { return counts.clone(); }
    synchronized void sort() { items.sort(Comparator.comparingInt(i -> i.n)); Collections.sort(items, Comparator.comparing(Item::n).reversed()); }
    synchronized int best() { return items.stream().max((a, b) -> a.n - b.n).get().n + items.stream().collect(Collectors.toList()).get(0).n; }
    synchronized int array() { return items.toArray(new Item[0])[0].n + items.stream().toArray(Item[]::new)[0].n; }
    synchronized void checked(@Owned("this") Item i) { items.add(Objects.requireNonNull(i)); }

    class Cursor implements Iterator<String> {
        @GuardedBy("Index.this") private int at;
        public boolean hasNext() { synchronized (Index.this) { return at < items.size(); } }
        public String next() { synchronized (Index.this) { return "" + items.get(at++).n; } }
    }
    Iterator<String> cursor() { return new Cursor(); }
}

@Owners("thisThread")
class Parser {
    private final StringBuilder out = new StringBuilder();
    private final List<Item> items = new ArrayList<>();
    private int at;

    Parser skip() { at++; return this; }
    String run(String s) { for (char c : s.toCharArray()) { out.append(c); items.add(new Item(at++)); } return out.toString() + items.get(0).n; }
}

@Owners("self") enum Mode { ON, OFF; int uses; synchronized void use() { uses++; } }

class Use {
    static final @Owned("readonly") Item ZERO = new Item(0);
    static volatile @Owned("readonly") Item current;
    static final AtomicReference<@Owned("readonly") Item> LATEST = new AtomicReference<>();

    static String parse() { return new Parser().skip().skip().run("a"); }
    static void publish() { Item i = new Item(); i.n = 3; current = i; LATEST.set(new Item(2)); }
    static int read() { return current.n + current.n() + ZERO.n + LATEST.get().n; }
    static int views(@Owned("self") Map<String, String> m) { int n = 0; synchronized (m) { for (String k : m.keySet()) n++; m.entrySet().forEach(e -> e.setValue("")); } return n; }
    static long streams(@Owned("self") List<String> l) { synchronized (l) { return l.stream().filter(String::isEmpty).count(); } }
    static void tasks(ExecutorService e) throws Exception { FutureTask<String> f = new FutureTask<>(Use::parse); e.execute(f); f.get(); }
    static void perThread(Executor e) { e.execute(() -> { Parser p = new Parser(); p.run(""); }); }
    static void sharedItem() { Item i = new Item(); for (int k = 0; k < 2; k++) new Thread(() -> { synchronized (i) { i.n++; } }).start(); }
    static int counter(@Owned("readonly") List<String> l) { int[] n = {0}; l.forEach(s -> n[0]++); return n[0]; }
    static int counts(Index x) { int[] c = x.counts(); c[0]++; Mode.ON.use(); return c[0]; }
    static void lists(ConcurrentMap<String, @Owned("self") List<String>> m) { List<String> l = m.computeIfAbsent("", k -> new ArrayList<>()); m.get(""); m.put("", l); synchronized (l) { l.add(""); } }
    static int copies(@Owned("readonly") Map<String, String> m) { Map<String, String> c = new HashMap<>(); m.forEach(c::put); StringBuilder b = new StringBuilder(); c.keySet().forEach(b::append); return b.length(); }
    static int swap() { Item a = new Item(), b = new Item(); for (int k = 0; k < 3; k++) { Item t = a; a = b; b = t; a.n++; } return b.n; }
}
