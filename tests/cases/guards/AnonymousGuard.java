// The way in which Monitor's own documentation writes a guard.
// classpath: guava
package anonymousguard;

import com.google.common.util.concurrent.Monitor;
import safejvml.*;

class A {
    private final Monitor monitor = new Monitor();
    @GuardedBy("monitor") Object value;
    final Monitor.Guard present = new Monitor.Guard(monitor) { @Override public boolean isSatisfied() { return value != null; } };
}
