// An untimed invokeAll ends the intervals of its tasks, which must be new and all different.
// run: verify --strict
// needs: java 9
package batches;

import java.util.*;
import java.util.concurrent.*;
import safejvml.*;

class Parse implements Callable<Integer> {
    @During("this") int count;

    @Override public Integer call() { return ++count; }
}

class Good {
    static int inLoop(ExecutorService pool) throws Exception {
        List<Parse> tasks = new ArrayList<>();
        for (int i = 0; i < 3; i++) tasks.add(new Parse());
        pool.invokeAll(tasks);
        int total = 0;
        for (Parse task : tasks) total += task.count;
        return total;
    }
    static int byName(ExecutorService pool) throws Exception {
        Parse a = new Parse(), b = new Parse(), c = new Parse(), d = new Parse(), e = new Parse();
        List<Callable<Integer>> one = new ArrayList<>();
        one.add(e);
        one.add(() -> 1);
        pool.invokeAll(List.of(a, b));
        pool.invokeAll(Arrays.asList(c, d));
        pool.invokeAll(one);
        return a.count + b.count + c.count + d.count + e.count;
    }
    static int first(ExecutorService pool) throws Exception { return pool.invokeAny(List.of(new Parse(), new Parse())); }
}

class Early {
    static int timed(ExecutorService pool) throws Exception {
        Parse task = new Parse();
        pool.invokeAll(List.of(task), 1, TimeUnit.SECONDS);
        return task.count; // expect: wrong-phase
    }
    static int any(ExecutorService pool) throws Exception {
        Parse task = new Parse();
        pool.invokeAny(List.of(task, new Parse()));
        return task.count; // expect: wrong-phase
    }
    static int interrupted(ExecutorService pool) {
        Parse task = new Parse();
        try { pool.invokeAll(List.of(task)); } catch (InterruptedException e) { }
        return task.count; // expect: wrong-phase
    }
    static int addedLater(ExecutorService pool) throws Exception {
        List<Parse> tasks = new ArrayList<>();
        pool.invokeAll(tasks);
        Parse late = new Parse();
        pool.submit(late);
        tasks.add(late);
        return tasks.get(0).count; // expect: wrong-phase
    }
    static int replaced(ExecutorService pool) throws Exception {
        Parse task = new Parse();
        Parse[] tasks = {task};
        tasks[0] = new Parse();
        pool.invokeAll(Arrays.asList(tasks));
        return task.count; // expect: wrong-phase
    }
}

class Twice {
    static void listed(ExecutorService pool) throws Exception {
        Parse task = new Parse();
        pool.invokeAll(List.of(task, task)); // expect: undeclared
    }
    static void added(ExecutorService pool) throws Exception {
        List<Parse> tasks = new ArrayList<>();
        Parse task = new Parse();
        for (int i = 0; i < 2; i++) tasks.add(task);
        pool.invokeAll(tasks); // expect: undeclared
    }
    static void submitted(ExecutorService pool) throws Exception {
        List<Parse> tasks = new ArrayList<>();
        for (int i = 0; i < 2; i++) { Parse task = new Parse(); tasks.add(task); pool.submit(task); }
        pool.invokeAll(tasks); // expect: undeclared
    }
    static void copied(ExecutorService pool) throws Exception {
        Parse[] tasks = {new Parse(), null};
        tasks[1] = tasks[0];
        pool.invokeAll(Arrays.asList(tasks)); // expect: undeclared
    }
    static void again(ExecutorService pool) throws Exception {
        List<Parse> tasks = List.of(new Parse());
        pool.invokeAll(tasks, 1, TimeUnit.SECONDS);
        pool.invokeAll(tasks); // expect: undeclared
    }
}
