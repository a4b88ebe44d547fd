// run: verify --strict
// Arrays, the JDK's containers and statics, with their elements.
package containers;

import java.util.*;
import java.util.concurrent.*;
import safejvml.*;

@Owners("o") class Item { int n; }

@Owners("self")
class Store {
    static int made;
    static final @Owned("readonly") List<String> NAMES = new ArrayList<>(Arrays.asList("a"));
    private final @Owned("this") List<@Owned("this") Item> items = new ArrayList<>();
    private final @Owned("this") Map<String, @Owned("self") Item> shared = new HashMap<>();
    private final @Owned("this") Map<String, @Owned("this") List<@Owned("this") Item>> groups = new HashMap<>();
    private final int @Owned("this") [] @Owned("this") [] grid = new int[3][3];
    private final @Owned("this") Item @Owned("this") [] slots = new Item[3];
    private final List<Item> byDefault = new ArrayList<>();
    private final ConcurrentMap<String, @Owned("self") Item> open = new ConcurrentHashMap<>();
    private final @Owned("this") StringBuilder log = new StringBuilder();

    static synchronized void count() { made++; }
    synchronized void add() { items.add(new Item()); slots[0] = items.get(0); slots[0].n++; grid[1][1]++; log.append(1).append(2); }
    synchronized void all() { for (Item i : items) i.n++; items.forEach(i -> i.n++); items.removeIf(i -> i.n > 3); }
    synchronized void sort() { items.sort((a, b) -> a.n - b.n); items.sort(Comparator.comparingInt(i -> i.n)); }
    synchronized int sum() { return items.stream().filter(i -> i.n > 0).mapToInt(i -> i.n).sum(); }
    synchronized void group(String k) { groups.computeIfAbsent(k, s -> new ArrayList<>()).add(new Item()); groups.get(k).get(0).n++; }
    synchronized void entries() { for (Map.Entry<String, List<Item>> e : groups.entrySet()) e.getValue().clear(); }
    synchronized void defaults() { byDefault.add(new Item()); }
    void one(String k) { Item i; synchronized (this) { i = shared.get(k); } synchronized (i) { i.n++; } }
    void concurrent(String k) { Item i = open.computeIfAbsent(k, s -> new Item()); synchronized (i) { i.n++; } }

    synchronized void instanceLock() { made++; } // expect: unguarded-access
    static void thaw() { NAMES.add(""); } // expect: readonly-write
    static void thawView() { NAMES.iterator().remove(); } // expect: readonly-write
    int size() { return items.size(); } // expect: missing-lock
    int defaultSize() { return byDefault.size(); } // expect: missing-lock
    void append() { log.append(1); } // expect: missing-lock
    void element() { Item i; synchronized (this) { i = items.get(0); } i.n++; } // expect: unguarded-access
    void copy() { List<Item> l; synchronized (this) { l = new ArrayList<>(items); } l.get(0).n++; } // expect: unguarded-access
    void row() { int[] r; synchronized (this) { r = grid[0]; } r[0]++; } // expect: unguarded-access
    void inner(String k) { List<Item> l; synchronized (this) { l = groups.get(k); } l.clear(); } // expect: missing-lock
    void iterator() { Iterator<Item> i; synchronized (this) { i = items.iterator(); } i.next(); } // expect: missing-lock
    synchronized void values() { for (Item i : shared.values()) i.n++; } // expect: unguarded-access
    synchronized void entry() { for (Map.Entry<String, Item> e : shared.entrySet()) e.getValue().n++; } // expect: unguarded-access
    synchronized void lambda() { shared.forEach((k, i) -> i.n++); } // expect: unguarded-access
    synchronized void mix() { shared.put("", items.get(0)); } // expect: escape
    synchronized void mixAll() { items.addAll(shared.values()); } // expect: owner-mismatch
    synchronized void setValue() { shared.entrySet().iterator().next().setValue(slots[0]); } // expect: escape
    synchronized void slot(@Owned("self") Item i) { slots[0] = i; } // expect: owner-mismatch
    synchronized void foreignRow(int @Owned("self") [] r) { grid[0] = r; } // expect: owner-mismatch
    synchronized Object leak() { return items; } // expect: escape
    void fill() { Arrays.fill(slots, null); } // expect: missing-lock
    void unlocked(String k) { open.get(k).n++; } // expect: unguarded-access
}
