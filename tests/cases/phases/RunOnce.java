// Only the thread itself runs its run(), and only code that run() calls at once is within its interval.
package runonce;

import java.util.*;
import java.util.concurrent.*;
import safejvml.*;

interface Startable { void run(); }

class Sum extends Thread {
    @During("this") long result;
    @During("this") final int[] counts = new int[4];
    Sum peer;

    @Override public void run() {
        helper();
        Arrays.asList(1, 2).forEach(n -> result += n);
        counts[0]++;
        shared();
        CompletableFuture.runAsync(() -> result++); // expect: wrong-phase
        Arrays.asList(1, 2).parallelStream().forEach(n -> System.out.println(result)); // expect: wrong-phase
        peer.result++; // expect: wrong-phase
    }

    private void helper() { result++; }
    private void shared() { result++; } // expect: wrong-phase
    void poke() { shared(); }
    @Override public void interrupt() { result = 0; } // expect: wrong-phase
    void again() { run(); } // expect: wrong-phase
}

class Twice extends Sum implements Startable {
    @Override public void run() { super.run(); result *= 2; }
    @Override public void start() { super.start(); result = 0; } // expect: wrong-phase
}

class Use {
    static Runnable task;

    static void direct(Sum s) { s.run(); } // expect: wrong-phase
    static void fresh() { new Sum().run(); } // expect: wrong-phase
    static void asThread(Thread t) { t.run(); } // expect: wrong-phase
    static void asRunnable(Sum s) { Runnable r = s; r.run(); } // expect: wrong-phase
    static void byOtherInterface(Startable s) { s.run(); } // expect: wrong-phase
    static void wrapped(Sum s) { new Thread(s).start(); } // expect: wrong-phase
    static void executed(Executor pool, Sum s) { pool.execute(s); } // expect: wrong-phase
    static void stored(Sum s) { task = s; } // expect: wrong-phase
    static Runnable returned(Sum s) { return s; } // expect: wrong-phase
    static Runnable[] inArray(Sum[] sums) { return sums; } // expect: wrong-phase
    static Runnable referred(Sum s) { return s::run; } // expect: wrong-phase
    static void eachOne(List<Sum> sums) { sums.forEach(Thread::run); } // expect: wrong-phase
    static void inNewArray(Sum s) { Runnable[] tasks = {s}; } // expect: wrong-phase
    static void fromNewArray(Executor pool, Sum s) { Sum[] sums = {s}; pool.execute(sums[0]); } // expect: wrong-phase
    static void unrelated() { new Thread(() -> { }).run(); }

    static void throughList() {
        List<Runnable> tasks = new ArrayList<>();
        Sum s = new Sum();
        s.start();
        tasks.add(s);
        tasks.get(0).run(); // expect: wrong-phase
    }

    static int contents() throws InterruptedException {
        Sum s = new Sum();
        int[] counts = s.counts;
        s.start();
        int early = counts[0]; // expect: wrong-phase
        s.join();
        return early + counts[1];
    }

    static void contentsLater(Sum s) throws InterruptedException { s.join(); s.counts[0] = 1; } // expect: wrong-phase
}
