// The callee uses the list while it has let go of the lock.
// says: no field
package usedingap;

import java.util.*;
import java.util.concurrent.locks.*;
import safejvml.*;

class A {
    private final Lock lock = new ReentrantLock();
    @GuardedBy("lock") private final List<String> list = new ArrayList<>();
    private void slowly(List<String> xs) { lock.unlock(); try { xs.clear(); } finally { lock.lock(); } }
    void flush() { lock.lock(); try { slowly(list); } finally { lock.unlock(); } }
}
