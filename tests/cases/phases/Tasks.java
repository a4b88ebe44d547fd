// A task's interval is its one run. It has ended once get() on its own Future, or join() on its thread, returns.
package tasks;

import java.util.concurrent.*;
import safejvml.*;

class Count implements Runnable {
    @During("this") int count;

    @Override public void run() { count++; }
    @After("this") int count() { return count; }
}

class Parse implements Callable<String> {
    @During("this") int errors;

    @Override public String call() { errors++; return ""; }
}

class Good {
    static int submitted(ExecutorService pool) throws Exception {
        Count a = new Count(), b = new Count();
        a.count = 1;
        Future<?> first = pool.submit(a), second = pool.submit(b);
        first.get();
        second.get(1, TimeUnit.SECONDS);
        return a.count() + b.count;
    }
    static int called(ExecutorService pool) throws Exception { Parse p = new Parse(); pool.submit(p).get(); return p.errors; }
    static int async() { Count c = new Count(); CompletableFuture.runAsync(c).join(); return c.count; }
    static int inPlace() { Count c = new Count(); c.run(); return c.count; }
    static int onThread() throws Exception {
        Count c = new Count();
        Thread t = new Thread(c, "count");
        t.start();
        t.join();
        return c.count;
    }
    static int eachRound(ExecutorService pool) throws Exception {
        int total = 0;
        for (int i = 0; i < 3; i++) { Count c = new Count(); pool.submit(c).get(); total += c.count; }
        return total;
    }
}

class Bad {
    static int early(ExecutorService pool) { Count c = new Count(); pool.submit(c); return c.count; } // expect: wrong-phase
    static void late(ExecutorService pool) { Count c = new Count(); pool.execute(c); c.count = 1; } // expect: wrong-phase
    static void twice(ExecutorService pool) { Count c = new Count(); pool.submit(c); pool.submit(c); } // expect: wrong-phase
    static void foreign(ExecutorService pool, Count c) { pool.submit(c); } // expect: wrong-phase
    static void alsoHere(ExecutorService pool) { Count c = new Count(); pool.submit(c); c.run(); } // expect: wrong-phase
    static void calledToo(Parse p) { p.call(); } // expect: wrong-phase
    static void twoThreads() { Count c = new Count(); Thread a = new Thread(c), b = new Thread(c); a.start(); b.start(); } // expect: wrong-phase
    static void threadRun() { Thread t = new Thread(new Count()); t.start(); t.run(); } // expect: wrong-phase
    static void fromArray(Executor pool, Count c) { Count[] a = {c}; pool.execute(a[0]); } // expect: wrong-phase
    static void periodic(ScheduledExecutorService pool) { pool.scheduleAtFixedRate(new Count(), 1, 1, TimeUnit.DAYS); } // expect: wrong-phase

    static void inLoop(ExecutorService pool) {
        Count c = new Count();
        for (int i = 0; i < 2; i++) pool.submit(c); // expect: wrong-phase
    }
    static int otherFuture(ExecutorService pool) throws Exception {
        Count a = new Count(), b = new Count();
        pool.submit(a);
        pool.submit(b).get();
        return a.count; // expect: wrong-phase
    }
    static int cancelled(ExecutorService pool) throws Exception {
        Count c = new Count();
        Future<?> f = pool.submit(c);
        f.cancel(true);
        try { f.get(); } catch (CancellationException e) { }
        return c.count; // expect: wrong-phase
    }
    static int done(ExecutorService pool) { Count c = new Count(); return pool.submit(c).isDone() ? c.count : 0; } // expect: wrong-phase
    static int completedByHand() {
        Count c = new Count();
        CompletableFuture<Void> f = CompletableFuture.runAsync(c);
        f.complete(null);
        f.join();
        return c.count; // expect: wrong-phase
    }
    static int joinedBeforeStart() throws Exception {
        Count c = new Count();
        Thread t = new Thread(c);
        Thread[] all = {t};
        for (Thread each : all) each.join();
        t.start();
        all[0].getName();
        return c.count; // expect: wrong-phase
    }
}
