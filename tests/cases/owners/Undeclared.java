// run: verify
// Plain verify says nothing of what nobody declared, even beside classes that have owners.
package undeclared;

import java.util.*;
import java.util.concurrent.*;
import java.util.function.*;
import java.util.stream.*;
import safejvml.*;

@Owners("o") class Item { int n; }
@Owners("self") class Counter { int n; synchronized void add() { n++; } }

class Legacy implements Cloneable {
    static Map<String, Object> cache = new HashMap<>();
    static int hits;
    int n;
    int[] data = new int[3];
    List<String> names = new ArrayList<>();
    Item item;
    Object any;
    Counter counter = new Counter();

    void racy(Executor e) { e.execute(() -> { n++; hits++; data[0]++; names.add(""); }); names.clear(); }
    void locals(Executor e) { int[] a = {0}; List<String> l = new ArrayList<>(); e.execute(() -> { a[0]++; l.add(""); }); a[0]++; l.clear(); }
    void keep(List<String> l, int[] a) { names = l; data = a; cache.put("", l); l.add(""); }
    void fresh() { List<String> l = new ArrayList<>(); keep(l, new int[1]); l.add(""); }
    void unknown() { item.n++; ((Item) any).n++; ((Item) cache.get("")).n++; }
    void made() { Item i = new Item(); item = i; any = i; i.n++; }
    void viaThread() { Legacy l = new Legacy(); Thread t = new Thread(() -> l.n++); t.start(); t.run(); l.n++; }
    void parallel(List<String> in) { List<String> out = new ArrayList<>(); in.parallelStream().forEach(out::add); }
    void counted(Executor e) { e.execute(counter::add); cache.put("", counter); }
    Stream<String> stream() { return names.stream(); }
    List<String> gathered() { return names.stream().collect(Collectors.toList()); }
    void gather(Executor e) { List<String> l = gathered(); e.execute(() -> l.add("")); l.clear(); names = l; }
    Supplier<Item> supplier() { return () -> item; }
    void join(boolean c, Item i) { (c ? item : new Item()).n++; any = c ? i : names; }
    void nested() { Map<String, List<Item>> m = new HashMap<>(); m.computeIfAbsent("", k -> new ArrayList<>()).add(item); any = m; }
    Legacy twin() throws CloneNotSupportedException { return (Legacy) clone(); }
    void failure(List<String> l) { throw new IllegalStateException("" + l); }
}
