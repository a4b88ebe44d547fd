// run: audit
// Threads in plain sight, whose accesses are ordered or apart.
package raceordered;

import java.util.*;
import java.util.concurrent.*;

class StartAndJoin extends Thread {
    int input, output;

    @Override public void run() { output = input * 2; }

    public static void main(String[] args) throws Exception {
        StartAndJoin worker = new StartAndJoin();
        worker.input = 4;
        worker.start();
        worker.join();
        System.out.println(worker.output);
    }
}

class GuardedThenJoined {
    static int total;
    private int count;

    static synchronized void addToTotal() { total++; }
    synchronized void add() { count++; }
    int count() { return count; }

    public static void main(String[] args) throws Exception {
        total = 0;
        GuardedThenJoined counter = new GuardedThenJoined();
        Runnable task = () -> { counter.add(); addToTotal(); };
        Thread a = new Thread(task), b = new Thread(task);
        a.start();
        b.start();
        a.join();
        b.join();
        System.out.println(counter.count + counter.count() + total);
    }
}

class EachItsOwn implements Runnable {
    private int steps;

    @Override public void run() { steps++; }

    public static void main(String[] args) {
        for (int i = 0; i < 4; i++) new Thread(new EachItsOwn()).start();
    }
}

class Parts {
    static final long[] sums = new long[4];

    public static void main(String[] args) {
        for (int i = 0; i < 4; i++) {
            int part = i;
            new Thread(() -> sums[part]++).start();
        }
    }
}

class Futures {
    static int answer, latched;

    public static void main(String[] args) throws Exception {
        ExecutorService executor = Executors.newCachedThreadPool();
        executor.submit(() -> { answer = 42; }).get();
        System.out.println(answer);
        CountDownLatch latch = new CountDownLatch(1);
        executor.execute(() -> { latched = 1; latch.countDown(); });
        latch.await();
        System.out.println(latched);
    }
}

class OneAtATime {
    static int turns;

    public static void main(String[] args) throws Exception {
        for (int i = 0; i < 4; i++) {
            Thread thread = new Thread(() -> turns++);
            thread.start();
            thread.join();
        }
    }
}

class Published {
    static int data;
    static volatile boolean ready;

    public static void main(String[] args) {
        new Thread(() -> { data = 1; ready = true; }).start();
        new Thread(() -> { if (ready) System.out.println(data); }).start();
    }
}

class Mutex {
    static final Semaphore permit = new Semaphore(1);
    static int n;

    public static void main(String[] args) {
        Runnable task = () -> { permit.acquireUninterruptibly(); n++; permit.release(); };
        new Thread(task).start();
        new Thread(task).start();
    }
}

class LockedByCaller {
    private int n;

    public void add() { n++; }

    public static void main(String[] args) {
        LockedByCaller shared = new LockedByCaller();
        Runnable task = () -> { synchronized (shared) { shared.add(); } };
        new Thread(task).start();
        new Thread(task).start();
    }
}

class HashOfTwo {
    private final String name = "n";
    private int hash;

    int hash() {
        if (hash == 0) hash = name.hashCode();
        return hash;
    }

    public static void main(String[] args) {
        HashOfTwo shared = new HashOfTwo();
        new Thread(shared::hash).start();
        new Thread(shared::hash).start();
    }
}

class Locals {
    public static void main(String[] args) throws Exception {
        List<Integer> locked = new ArrayList<>(), joined = new ArrayList<>();
        int[] results = new int[2];
        Thread a = new Thread(() -> { synchronized (locked) { locked.add(1); } joined.add(1); results[0]++; });
        Thread b = new Thread(() -> { synchronized (locked) { locked.add(2); } results[1]++; });
        a.start();
        b.start();
        a.join();
        b.join();
        System.out.println(locked.size() + joined.size() + results[0]);
    }

    public static void eachItsOwn(Executor executor) {
        for (int i = 0; i < 4; i++) {
            List<Integer> batch = new ArrayList<>();
            batch.add(i);
            executor.execute(() -> batch.add(0));
        }
    }
}
