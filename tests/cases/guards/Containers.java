// A guarded field that only holds fresh containers guards them, and their views.
package containers;

import java.util.*;
import java.util.concurrent.*;
import safejvml.*;

class Inbox {
    @GuardedBy("this") private final Map<String, String> byId = new HashMap<>();
    @GuardedBy("this") private List<String> pending = new ArrayList<>();
    @GuardedBy("this") private int[] counts = new int[4];
    @GuardedBy("this") private final Queue<String> safe = new ConcurrentLinkedQueue<>();

    private synchronized Map<String, String> map() { return byId; }
    private static void fill(Map<String, String> map) { map.put("", ""); }

    synchronized void iterate() { for (Map.Entry<String, String> e : byId.entrySet()) e.setValue(""); fill(byId); }
    void snapshot() { List<String> copy; synchronized (this) { copy = new ArrayList<>(byId.values()); } copy.clear(); }
    void drain() {
        List<String> batch; synchronized (this) { batch = pending; pending = new ArrayList<>(); } batch.clear();
    }
    private synchronized List<String> swap() { List<String> old = pending; pending = new ArrayList<>(); return old; }
    void drainByHelper() { swap().clear(); }
    void element() { String s; synchronized (this) { s = byId.get(""); } s.length(); }
    synchronized void grow() { counts = Arrays.copyOf(counts, counts.length * 2); counts[0]++; }
    void cloned() { int[] copy; synchronized (this) { copy = counts.clone(); } copy[0]++; }
    void threadSafe() { Queue<String> q; synchronized (this) { q = safe; } q.add(""); }
    void relocked() { Map<String, String> m = map(); synchronized (this) { m.clear(); } }

    void alias() { Map<String, String> m; synchronized (this) { m = byId; } m.clear(); } // expect: missing-lock
    void keys() { Set<String> keys; synchronized (this) { keys = byId.keySet(); } keys.size(); } // expect: missing-lock
    void readOnlyView() {
        List<String> view; synchronized (this) { view = Collections.unmodifiableList(pending); } view.size(); // expect: missing-lock
    }
    void getter() { map().clear(); } // expect: missing-lock
    void helper() { fill(map()); } // expect: missing-lock
    void array() { int[] a; synchronized (this) { a = counts; } a[0]++; } // expect: unguarded-access
    void arrayCopy(int[] to) {
        int[] a; synchronized (this) { a = counts; } System.arraycopy(a, 0, to, 0, 1); // expect: missing-lock
    }
    void stale() {
        List<String> l; synchronized (this) { l = pending; } synchronized (this) { l.clear(); } // expect: missing-lock
    }
    synchronized void acrossWait() throws InterruptedException {
        List<String> l = pending; wait(); l.clear(); // expect: missing-lock
    }
    void sometimesReplaced(boolean full) {
        List<String> l; synchronized (this) { l = pending; if (full) pending = new ArrayList<>(); } l.clear(); // expect: missing-lock
    }
    synchronized void later(Executor e) {
        List<String> l = pending; e.execute(() -> l.clear()); // expect: missing-lock
    }
    synchronized void laterByReference(Executor e) { e.execute(byId::clear); } // expect: missing-lock
}
