// The ways in which threads are started together, joined, and then read.
// run: verify --strict
// verdict: proved
package forkjoin;

import java.util.*;
import safejvml.*;

class Sum extends Thread {
    @During("this") int input;
    @During("this") long result;
    @During("this") private final List<Integer> found = new ArrayList<>();

    Sum(int input) { super("sum " + input); this.input = input; }

    @Override public void run() { result = input; found.add(input); }
    @After("this") long result() { return result; }
    @After("this") List<Integer> found() { return found; }
    long await() throws InterruptedException { join(); return result; }
    void finish() throws InterruptedException { join(); }
}

class Fibonacci extends Thread {
    private final int n;
    @During("this") private int value;

    Fibonacci(int n) { this.n = n; }

    @Override public void run() {
        if (n < 2) { value = n; return; }
        Fibonacci a = new Fibonacci(n - 1), b = new Fibonacci(n - 2);
        a.start();
        b.start();
        try { a.join(); b.join(); } catch (InterruptedException e) { throw new IllegalStateException(e); }
        value = a.value + b.value;
    }
}

class Stage extends Thread {
    private final Stage before;
    @During("this") int depth;
    @During("this") private Exception failure;

    Stage(Stage before) { this.before = before; }

    @Override public void run() {
        try {
            if (before != null) { before.join(); depth = before.depth + 1; }
        } catch (InterruptedException e) {
            failure = e;
        }
    }
    @After("this") int depth() throws Exception { if (failure != null) throw failure; return depth; }
}

final class Eager extends Thread {
    @During("this") int value = 1;

    Eager() { start(); }
    @Override public void run() { value++; }
}

class Logged extends Sum {
    Logged() { super(0); }
    @Override public synchronized void start() { System.out.println("starting"); super.start(); }
}

@Owners("thisThread")
class Confined extends Thread {
    @During("this") int value;
    int scratch;

    @Override public void run() { value = ++scratch; }
    static int read() throws InterruptedException { Confined c = new Confined(); c.start(); c.join(); return c.value; }
}

class Stages {
    @During("a") int fromA;
    @During("b") int fromB;
    @During("c") int fromC;
    final Thread a = new Thread(() -> fromA = 1), b = new Thread(() -> fromB = 2), c = new Thread(this::merge);

    Stages() { a.start(); b.start(); c.start(); }

    private void merge() {
        try { a.join(); b.join(); } catch (InterruptedException e) { return; }
        fromC = fromA + fromB;
    }
}

class Pair {
    private final Sum left = new Sum(1), right = new Sum(2);

    Pair() { left.start(); right.start(); }
    long total() throws InterruptedException { left.join(); right.join(); return sum(); }
    @After("left") long first() { return left.result; }
    private long sum() { return first() + right.result; }
}

class Use {
    static final int THREADS = Runtime.getRuntime().availableProcessors();
    static volatile Sum latest;

    static Sum make(int n) { Sum s = new Sum(n); s.setDaemon(true); return s; }
    static void launch(Thread t) { t.setDaemon(true); t.start(); }
    static void await(Thread t) {
        try { t.join(); } catch (InterruptedException e) { throw new IllegalStateException(e); }
    }
    @After("#1") static long resultOf(Sum s) { return s.result; }
    private static void startAll(Sum[] sums) { for (Sum s : sums) s.start(); }
    private static void joinAll(Sum[] sums) throws InterruptedException { for (Sum s : sums) s.join(); }

    static long byHelpers() { Sum s = make(1); s.input = 2; launch(s); latest = s; await(s); return resultOf(s); }
    static long byItself() throws Exception { Sum s = latest; s.finish(); return s.result + latest.await(); }
    static int contents() throws Exception { Sum s = latest; s.join(); return s.found().size(); }
    static int eager() throws Exception { Eager e = new Eager(); e.join(); return e.value; }
    static long logged() throws Exception { Sum s = new Logged(); s.start(); latest = s; s.join(); return s.result; }
    static long either(Sum a, Sum b, boolean c) throws Exception { a.join(); b.join(); return (c ? a : b).result; }

    static long uninterruptibly(Sum s) {
        while (true) {
            try { s.join(); break; } catch (InterruptedException e) { System.out.println("interrupted"); }
        }
        return s.result;
    }

    static void onAnotherThread() throws Exception {
        Sum s = new Sum(1);
        s.start();
        s.join();
        new Thread(() -> System.out.println(s.result)).start();
    }

    static long indexed(int n) throws Exception {
        Sum[] sums = new Sum[n];
        for (int i = 0; i < n; i++) { sums[i] = new Sum(i); sums[i].input = 3; sums[i].start(); }
        long total = 0;
        for (int i = 0; i < n; i++) { sums[i].join(); total += sums[i].result; }
        return total;
    }

    static long inFourLoops() throws Exception {
        Sum[] sums = new Sum[THREADS];
        for (int i = 0; i < THREADS; i++) sums[i] = new Sum(i);
        for (int i = 0; i < THREADS; i++) sums[i].start();
        for (int i = 0; i < THREADS; i++) sums[i].join();
        long total = 0;
        for (int i = 0; i < THREADS; i++) total += sums[i].result();
        return total;
    }

    static long forEach() throws Exception {
        Sum[] sums = new Sum[4];
        for (int i = 0; i < sums.length; i++) sums[i] = new Sum(i);
        for (Sum s : sums) s.start();
        latest = sums[0];
        for (Sum s : sums) s.join();
        Sum best = sums[0];
        for (Sum s : sums) if (s.result > best.result) best = s;
        return best.result;
    }

    static long listed() throws Exception {
        Sum a = new Sum(1), b = new Sum(2);
        Sum[] both = {a, b};
        startAll(both);
        joinAll(both);
        return both[0].result + both[1].result;
    }

    static long inList(int n) {
        List<Sum> sums = new ArrayList<>();
        for (int i = 0; i < n; i++) { Sum s = new Sum(i); sums.add(s); s.start(); }
        try {
            for (Sum s : sums) s.join();
        } catch (InterruptedException e) {
            return -1;
        }
        long total = 0;
        for (int i = 0; i < sums.size(); i++) total += sums.get(i).result;
        return total;
    }

    static long streamed(int n) throws Exception {
        List<Sum> sums = new ArrayList<>();
        for (int i = 0; i < n; i++) sums.add(new Sum(i));
        sums.forEach(Thread::start);
        for (Sum s : sums) await(s);
        sums.forEach(s -> System.out.println(s.result));
        return sums.stream().mapToLong(Sum::result).sum();
    }

    static int chained() throws Exception {
        Stage last = null;
        for (int i = 0; i < 4; i++) { last = new Stage(last); last.start(); }
        last.join();
        return last.depth;
    }

    static int asList() throws Exception {
        List<Stage> stages = Arrays.asList(new Stage(null), new Stage(null));
        for (Stage s : stages) s.start();
        int total = 0;
        for (Stage s : stages) { s.join(); total += s.depth(); }
        return total;
    }

    static long inRounds() throws Exception {
        long total = 0;
        for (int round = 0; round < 3; round++) {
            Sum[] sums = new Sum[2];
            for (int i = 0; i < 2; i++) (sums[i] = new Sum(i)).start();
            for (int i = 0; i < 2; i++) sums[i].join();
            for (Sum s : sums) total += s.result;
        }
        return total;
    }
}
