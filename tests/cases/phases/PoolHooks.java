// An executor may show a task to the program, which could then run it a second time.
// run: verify --strict
package poolhooks;

import java.util.concurrent.*;
import safejvml.*;

class Count implements Runnable {
    @During("this") int count;

    @Override public void run() { count++; }
}

class Watching extends ThreadPoolExecutor {
    Watching() { super(1, 1, 1, TimeUnit.DAYS, new LinkedBlockingQueue<>()); }

    @Override protected void beforeExecute(Thread thread, Runnable task) { new Thread(task).start(); } // expect: undeclared
    @Override protected void afterExecute(Runnable task, Throwable failure) { }
}

class Use {
    static void submit(Executor pool) { pool.execute(new Count()); }
    static void peek(ThreadPoolExecutor pool) { pool.getQueue().peek().run(); } // expect: undeclared
    static RejectedExecutionHandler retry() { return (task, pool) -> new Thread(task).start(); } // expect: undeclared
    static RejectedExecutionHandler drop() { return (task, pool) -> { }; }
    static ThreadFactory daemons() { return task -> { Thread t = new Thread(task); t.setDaemon(true); return t; }; }
}
