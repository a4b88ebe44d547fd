// Code that is only called at once holds its maker's locks.
package calledatonce;

import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;
import java.util.function.*;
import safejvml.*;

class Stats {
    @GuardedBy("this") int total;
    @GuardedBy("this") int weigh(String s) { return total; }

    synchronized void each(List<String> xs) { xs.forEach(x -> total++); }
    synchronized void iterable(Iterable<String> xs) { xs.forEach(x -> total++); }
    synchronized void nested(Map<String, List<String>> m) { m.forEach((k, xs) -> xs.forEach(x -> total++)); }
    synchronized void compute(Map<String, Integer> m) {
        m.computeIfAbsent("", k -> total); m.merge("", 1, (a, b) -> total); m.replaceAll((k, v) -> total);
    }
    synchronized void concurrent(ConcurrentHashMap<String, Integer> m) { m.compute("", (k, v) -> total); }
    synchronized void remove(Map<String, Integer> m) { m.values().removeIf(v -> v > total); }
    synchronized void sort(List<String> xs) { xs.sort((a, b) -> total); Collections.sort(xs, (a, b) -> total); }
    synchronized void comparing(List<String> xs) {
        xs.sort(Comparator.comparingInt(this::weigh).reversed().thenComparing(x -> total));
    }
    synchronized void array(String[] xs) { Arrays.sort(xs, (a, b) -> total); Arrays.setAll(xs, i -> "" + total); }
    synchronized int optional(Optional<String> o) {
        o.ifPresent(x -> total++); return o.filter(x -> total > 0).map(this::weigh).orElseGet(() -> total);
    }
    synchronized void orThrow(Optional<String> o) { o.orElseThrow(() -> new IllegalStateException("" + total)); }
    synchronized void atomic(AtomicInteger n) { n.updateAndGet(v -> v + total); }
    synchronized void message(Object o) { Objects.requireNonNull(o, () -> "at " + total); }
    synchronized void local() { Runnable r = () -> total++; r.run(); r.run(); }
    void madeOutside() { Runnable r = () -> total++; synchronized (this) { r.run(); } }
    synchronized void anonymous(List<String> xs) {
        xs.sort(new Comparator<String>() { @Override public int compare(String a, String b) { return total; } });
    }
    synchronized void composed(List<String> xs) { Predicate<String> p = x -> total > 0; xs.removeIf(p.negate()); }
    synchronized void either(List<String> xs, boolean up) { xs.forEach(up ? x -> total++ : x -> total--); }
    static void captured(Stats s, List<String> xs) { synchronized (s) { xs.forEach(x -> s.total++); } }

    void unlocked(List<String> xs) { xs.forEach(x -> total++); } // expect: unguarded-access
    synchronized void element(List<Stats> all) { all.forEach(s -> s.total++); } // expect: unguarded-access
    synchronized Runnable returned() { return () -> total++; } // expect: unguarded-access
    void runOutside() { Runnable r; synchronized (this) { r = () -> total++; } r.run(); } // expect: unguarded-access
    synchronized void innerLater(List<String> xs, Executor e) {
        xs.forEach(x -> e.execute(() -> total++)); // expect: unguarded-access
    }
    synchronized void outerLater(List<String> xs, Executor e) {
        e.execute(() -> xs.forEach(x -> total++)); // expect: unguarded-access
    }
    synchronized Set<String> treeSet() { return new TreeSet<>((a, b) -> total); } // expect: unguarded-access
    synchronized Comparator<String> comparator() {
        return Comparator.comparingInt(this::weigh); // expect: missing-lock
    }
    synchronized void future(CompletableFuture<String> f) { f.thenAccept(x -> total++); } // expect: unguarded-access
    synchronized void bulk(ConcurrentHashMap<String, String> m) {
        m.forEach(1, (k, v) -> total++); // expect: unguarded-access
    }
    synchronized void parallelSort(String[] xs) {
        Arrays.parallelSort(xs, (a, b) -> total); // expect: unguarded-access
    }
    synchronized ThreadLocal<Integer> threadLocal() {
        return ThreadLocal.withInitial(() -> total); // expect: unguarded-access
    }
    synchronized void thread() {
        new Thread() { @Override public void run() { total++; } }.start(); // expect: unguarded-access
    }
    synchronized void timer(Timer t) {
        t.schedule(new TimerTask() { @Override public void run() { total++; } }, 1); // expect: unguarded-access
    }
    synchronized void inResult(Map<String, Runnable> m) {
        m.computeIfAbsent("", k -> () -> total++); // expect: unguarded-access
    }
}
