// run: verify --strict
// verdict: rejected
// expect-somewhere: undeclared
// The clone of an LRU map is one too, so readers cannot share it.
package restlesscloned;

import java.util.*;
import java.util.concurrent.locks.*;
import safejvml.*;

final class Names {
    private final ReadWriteLock lock = new ReentrantReadWriteLock();
    @GuardedBy("lock") private final LinkedHashMap<String, String> recent = new LinkedHashMap<>(16, 0.75f, true);
    @GuardedBy("lock") private Map<String, String> snapshot;

    @SuppressWarnings("unchecked")
    void save() {
        lock.writeLock().lock();
        try { snapshot = (Map<String, String>) recent.clone(); } finally { lock.writeLock().unlock(); }
    }

    String find(String key) {
        lock.readLock().lock();
        try { return snapshot.get(key); } finally { lock.readLock().unlock(); }
    }
}
