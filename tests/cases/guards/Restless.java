// run: verify
// A look-up changes an LRU map, so a read lock does not cover it.
package restless;

import java.util.*;
import java.util.concurrent.locks.*;
import safejvml.*;

class Caches {
    private final ReadWriteLock lock = new ReentrantReadWriteLock();
    @GuardedBy("lock") private final Map<String, String> recent = new LinkedHashMap<>(16, 0.75f, true);
    @GuardedBy("lock") private final Map<String, String> inOrder = new LinkedHashMap<>(16, 0.75f, false);
    @GuardedBy("lock") private final Map<String, String> plain = new HashMap<>();
    @GuardedBy("lock") private final Map<String, String> weak = new WeakHashMap<>();
    @GuardedBy("lock") private final Map<String, String> bounded = new LinkedHashMap<String, String>(16, 0.75f, true) {
        @Override protected boolean removeEldestEntry(Map.Entry<String, String> eldest) { return size() > 9; }
    };
    @GuardedBy("lock") private final Map<String, String> made = make();

    private static Map<String, String> make() { return new LinkedHashMap<>(); }
    private static String find(Map<String, String> map) { return map.get("key"); }

    String recent() {
        lock.readLock().lock();
        try { return recent.get("key"); } finally { lock.readLock().unlock(); } // expect: missing-lock
    }

    String recentByHelper() {
        lock.readLock().lock();
        try { return find(recent); } finally { lock.readLock().unlock(); } // expect: missing-lock
    }

    String weak() {
        lock.readLock().lock();
        try { return weak.get("key"); } finally { lock.readLock().unlock(); } // expect: missing-lock
    }

    int weakSize() {
        lock.readLock().lock();
        try { return weak.size(); } finally { lock.readLock().unlock(); } // expect: missing-lock
    }

    String bounded() {
        lock.readLock().lock();
        try { return bounded.get("key"); } finally { lock.readLock().unlock(); } // expect: missing-lock
    }

    boolean isSame(Map<String, String> other) {
        lock.readLock().lock();
        try { return other.equals(recent); } finally { lock.readLock().unlock(); } // expect: missing-lock
    }

    Object weakCopy() {
        lock.readLock().lock();
        try { return new HashMap<>(weak); } finally { lock.readLock().unlock(); } // expect: missing-lock
    }

    boolean weakKey() {
        lock.readLock().lock();
        try { return weak.keySet().contains("key"); } finally { lock.readLock().unlock(); } // expect: missing-lock
    }

    String calm() {
        lock.readLock().lock();
        try { return inOrder.get("key") + plain.get("key") + find(plain) + made.get("key") + recent.size(); } finally { lock.readLock().unlock(); }
    }

    String exclusively() {
        lock.writeLock().lock();
        try { return recent.get("key") + weak.get("key"); } finally { lock.writeLock().unlock(); }
    }
}
