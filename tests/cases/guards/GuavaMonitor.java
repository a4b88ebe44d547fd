// Guava's Monitor is a lock, and tests its guards only while it is occupied.
// classpath: guava
package guavamonitor;

import com.google.common.util.concurrent.Monitor;
import java.util.concurrent.*;
import safejvml.*;

class Box {
    private final Monitor monitor = new Monitor();
    @GuardedBy("monitor") Object value;
    private final Monitor.Guard absent = new Absent();
    private final Monitor other = new Monitor();
    private final Monitor.Guard misplaced = new Monitor.Guard(other) { @Override public boolean isSatisfied() { return value != null; } }; // expect: unguarded-access

    private final class Absent extends Monitor.Guard {
        Absent() { super(Box.this.monitor); }
        @Override public boolean isSatisfied() { return value == null; }
    }

    Object enter() throws InterruptedException {
        monitor.enterWhen(absent); try { return value; } finally { monitor.leave(); }
    }
    void offer(Object v) { if (monitor.enterIf(absent)) try { value = v; } finally { monitor.leave(); } }
    void timed() throws InterruptedException {
        if (monitor.enterWhen(absent, 1, TimeUnit.SECONDS)) try { value = null; } finally { monitor.leave(); }
    }
    void await() throws InterruptedException {
        monitor.enter(); try { monitor.waitFor(absent); value = null; } finally { monitor.leave(); }
    }

    void unchecked() {
        monitor.tryEnter(); try { value = null; } finally { monitor.leave(); } // expect: unguarded-access
    }
    void asObject() { synchronized (monitor) { value = null; } } // expect: unguarded-access
    void waitOutside() throws InterruptedException { monitor.waitFor(absent); } // expect: missing-lock
}
