// run: audit
// says: starts this thread here
// Threads in plain sight, which share no lock.
package racethreads;

import java.text.SimpleDateFormat;
import java.util.*;
import java.util.concurrent.*;

class Pool {
    private int done;

    private void finish() { done++; } // expect: race

    public static void main(String[] args) {
        Pool pool = new Pool();
        ExecutorService executor = Executors.newFixedThreadPool(4);
        for (int i = 0; i < 9; i++) executor.submit(() -> pool.finish());
    }
}

class OneRunnable implements Runnable {
    private int runs;

    @Override public void run() { runs++; } // expect: race

    public static void main(String[] args) {
        OneRunnable task = new OneRunnable();
        new Thread(task).start();
        new Thread(task).start();
    }
}

class Tally {
    int n;

    void add() { n++; } // expect: race
}

class Worker extends Thread {
    private final Tally tally;

    Worker(Tally tally) { this.tally = tally; }
    @Override public void run() { tally.add(); }

    public static void main(String[] args) {
        Tally tally = new Tally();
        new Worker(tally).start();
        new Worker(tally).start();
    }
}

class Flag implements Runnable {
    private boolean stopped;

    public void start() { new Thread(this).start(); }
    public void stop() { stopped = true; } // expect: race
    @Override public void run() { while (!stopped) Thread.yield(); }
}

class NoJoin {
    static int result;

    public static void main(String[] args) {
        new Thread(() -> result = 7).start(); // expect: race
        System.out.println(result);
    }
}

class WrongJoin {
    static int first, second;

    public static void main(String[] args) throws Exception {
        Thread a = new Thread(() -> first = 1);
        Thread b = new Thread(() -> second = 2); // expect: race
        a.start();
        b.start();
        a.join();
        System.out.println(first + second);
    }
}

class Anonymous {
    private static final SimpleDateFormat FORMAT = new SimpleDateFormat("HH");
    private final List<String> seen = new ArrayList<>();

    public void launch(Executor executor) {
        for (int i = 0; i < 2; i++)
            executor.execute(new Runnable() {
                @Override public void run() {
                    String now = FORMAT.format(new Date()); // expect: race
                    seen.add(now); // expect: race
                }
            });
    }
}

class Histogram {
    static final int[] counts = new int[4];

    public static void main(String[] args) {
        Runnable count = () -> counts[0]++; // expect: race
        new Thread(count).start();
        new Thread(count).start();
    }
}

class OwnLocks implements Runnable {
    static int total;

    @Override public void run() { synchronized (this) { total++; } } // expect: race

    public static void main(String[] args) {
        new Thread(new OwnLocks()).start();
        new Thread(new OwnLocks()).start();
    }
}

class ThreadArray {
    static long sum;

    public static void main(String[] args) throws Exception {
        Thread[] threads = new Thread[4];
        for (int i = 0; i < 4; i++) threads[i] = new Thread(() -> sum++); // expect: race
        for (Thread thread : threads) thread.start();
        for (Thread thread : threads) thread.join();
    }
}

class Async {
    private int calls;

    public void twice() {
        CompletableFuture.runAsync(this::call);
        CompletableFuture.runAsync(this::call);
    }

    private void call() { calls++; } // expect: race
}

class Locals {
    public static void list(Executor executor) {
        List<Integer> shared = new ArrayList<>();
        for (int i = 0; i < 4; i++) executor.execute(() -> shared.add(1)); // expect: race
    }

    public static void box() {
        int[] count = {0};
        Runnable task = new Runnable() {
            @Override public void run() { count[0]++; } // expect: race
        };
        new Thread(task).start();
        new Thread(task).start();
    }
}

class Inbox implements Runnable {
    private final Deque<String> messages = new ArrayDeque<>();

    public void start() { new Thread(this).start(); }
    public void post(String message) { messages.add(message); }
    @Override public void run() { while (true) System.out.println(messages.poll()); } // expect: race
}

class LazySingleton {
    private static LazySingleton instance;

    static LazySingleton get() {
        if (instance == null) instance = new LazySingleton(); // expect: race
        return instance;
    }

    public static void main(String[] args) {
        for (int i = 0; i < 2; i++) new Thread(LazySingleton::get).start();
    }
}
