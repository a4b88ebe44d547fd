// Tasks and their threads or futures, in two containers that are filled in step.
package tasksinstep;

import java.util.*;
import java.util.concurrent.*;
import safejvml.*;

class Count implements Runnable {
    @During("this") int count;

    @Override public void run() { count++; }
}

class Good {
    static int arrays(int n) throws Exception {
        Count[] tasks = new Count[n];
        Thread[] threads = new Thread[n];
        for (int i = 0; i < n; i++) { tasks[i] = new Count(); threads[i] = new Thread(tasks[i]); threads[i].start(); }
        for (Thread thread : threads) thread.join();
        int total = 0;
        for (Count task : tasks) total += task.count;
        return total;
    }
    static int oneByOne() throws Exception {
        Count[] tasks = new Count[3];
        Thread[] threads = new Thread[3];
        for (int i = 0; i < 3; i++) { Count c = new Count(); threads[i] = new Thread(c); tasks[i] = c; }
        for (Thread thread : threads) thread.start();
        int total = 0;
        for (int i = 0; i < 3; i++) { threads[i].join(); total += tasks[i].count; }
        return total;
    }
    static int futures(ExecutorService pool) throws Exception {
        List<Count> tasks = new ArrayList<>();
        List<Future<?>> futures = new ArrayList<>();
        for (int i = 0; i < 3; i++) { Count c = new Count(); tasks.add(c); futures.add(pool.submit(c)); }
        for (Future<?> future : futures) future.get();
        return tasks.stream().mapToInt(c -> c.count).sum();
    }
    static int threadsInList() throws Exception {
        List<Count> tasks = new ArrayList<>();
        List<Thread> threads = new ArrayList<>();
        for (int i = 0; i < 3; i++) { Count c = new Count(); Thread t = new Thread(c); threads.add(t); tasks.add(c); t.start(); }
        int total = 0;
        for (int i = 0; i < threads.size(); i++) { threads.get(i).join(); total += tasks.get(i).count; }
        return total;
    }
}

class Bad {
    static int someLeftOut(ExecutorService pool) throws Exception {
        List<Count> tasks = new ArrayList<>();
        List<Future<?>> futures = new ArrayList<>();
        for (int i = 0; i < 3; i++) { Count c = new Count(); tasks.add(c); Future<?> f = pool.submit(c); if (i > 0) futures.add(f); }
        for (Future<?> future : futures) future.get();
        return tasks.get(0).count; // expect: wrong-phase
    }
    static int otherTasks(ExecutorService pool) throws Exception {
        List<Count> tasks = new ArrayList<>();
        List<Future<?>> futures = new ArrayList<>();
        for (int i = 0; i < 3; i++) { Count c = new Count(); tasks.add(c); pool.execute(c); futures.add(pool.submit(new Count())); }
        for (Future<?> future : futures) future.get();
        return tasks.get(0).count; // expect: wrong-phase
    }
    static int removed(ExecutorService pool) throws Exception {
        List<Count> tasks = new ArrayList<>();
        List<Future<?>> futures = new ArrayList<>();
        for (int i = 0; i < 3; i++) { Count c = new Count(); tasks.add(c); futures.add(pool.submit(c)); }
        futures.remove(0);
        for (Future<?> future : futures) future.get();
        return tasks.get(0).count; // expect: wrong-phase
    }
    static int overwritten() throws Exception {
        Count[] tasks = new Count[3];
        Thread[] threads = new Thread[1];
        for (int i = 0; i < 3; i++) { tasks[i] = new Count(); threads[0] = new Thread(tasks[i]); threads[0].start(); }
        for (Thread thread : threads) thread.join();
        return tasks[0].count; // expect: wrong-phase
    }
    static int otherIndex() throws Exception {
        Count[] tasks = new Count[3];
        Thread[] threads = new Thread[3];
        for (int i = 0; i < 3; i++) { tasks[i] = new Count(); threads[i] = new Thread(tasks[i]); threads[i].start(); }
        threads[0].join();
        return tasks[1].count; // expect: wrong-phase
    }
    static int joinedFirst() throws Exception {
        Count[] tasks = new Count[3];
        Thread[] threads = new Thread[3];
        for (int i = 0; i < 3; i++) { tasks[i] = new Count(); threads[i] = new Thread(tasks[i]); }
        for (Thread thread : threads) thread.join();
        for (Thread thread : threads) thread.start();
        return tasks[0].count; // expect: wrong-phase
    }
    static void sameTask() {
        Count[] tasks = {new Count()};
        for (int i = 0; i < 3; i++) new Thread(tasks[0]).start(); // expect: wrong-phase
    }
}
