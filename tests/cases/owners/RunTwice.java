// run: verify --strict
// A thread that owns its task must not be run as a task, by any way round.
package runtwice;

import java.util.*;
import safejvml.*;

@Owners("owner")
class Cell { int n; }

class Use {
    static volatile Object any;
    static volatile Thread last;

    static Thread started() {
        Cell cell = new Cell();
        Thread thread = new Thread(() -> cell.n++);
        thread.start();
        return thread;
    }

    static void run(Object task) { ((Runnable) task).run(); }
    static void runAll(List<?> tasks) { }

    static void direct() { started().run(); } // expect: undeclared
    static void referred() { Optional.of(started()).ifPresent(Thread::run); } // expect: undeclared
    static void cast() { ((Runnable) started()).run(); } // expect: escape|undeclared
    static void wrapped() { new Thread(started()).start(); } // expect: escape
    static void passed() { run(started()); } // expect: undeclared
    static void stored() { any = started(); } // expect: undeclared
    static Object returned() { return started(); } // expect: undeclared
    static void listed() { runAll(Collections.singletonList(started())); } // expect: undeclared
    static void joined(boolean b, Runnable r) { (b ? started() : r).run(); } // expect: undeclared|escape
    static void copied(List<Thread> l) { ((Runnable) new ArrayList<Object>(l).get(0)).run(); } // expect: undeclared|escape
    static void each(List<Thread> l) { l.forEach(Runnable::run); } // expect: undeclared|escape
    static void current() { any = Thread.currentThread(); } // expect: undeclared

    static void fine() throws InterruptedException {
        List<Thread> threads = new ArrayList<>();
        threads.add(started());
        last = started();
        System.out.println(last);
        for (Thread thread : threads) thread.join();
    }
}
