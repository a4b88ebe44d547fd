// A new object needs no lock until another thread may have it.
package escapes;

import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;
import safejvml.*;

class Registered {
    static final List<Object> ALL = new CopyOnWriteArrayList<>();
    Registered() { ALL.add(this); }
}

class Listed extends Registered {
    @GuardedBy("this") int size = 1; // expect: unguarded-access
}

abstract class Hooked {
    Hooked() { created(); }
    abstract void created();
}

class Announced extends Hooked {
    @GuardedBy("this") int size;
    Announced() { size = 1; } // expect: unguarded-access
    @Override void created() { Registered.ALL.add(this); }
}

class Pool {
    static volatile Object shared;
    @GuardedBy("this") int size;
    Object helper;

    class Worker implements Runnable { @Override public void run() { synchronized (Pool.this) { size++; } } }

    @GuardedBy("this") void grow() { size++; }
    synchronized void tick() { size++; }
    Pool self() { return this; }

    Pool() { grow(); }
    Pool(int n) { this(); size = n; }
    Pool(long n) { helper = new Worker(); size = 1; }
    Pool(short n) { helper = (Runnable) this::tick; size = 1; }
    Pool(float n) { Thread thread = new Thread(new Worker()); size = 1; thread.start(); }
    static Pool create() { Pool pool = new Pool(); pool.size = 4; return pool; }
    static Pool createLarge() { Pool pool = create(); pool.size = 8; return pool; }
    static void many() { for (int i = 0; i < 3; i++) { Pool pool = new Pool(); pool.size = i; shared = pool; } }

    Pool(Executor e) { e.execute(this::tick); size = 1; } // expect: unguarded-access
    Pool(Executor e, int n) { this(e); size = n; } // expect: unguarded-access
    Pool(double n) { new Thread(new Worker()).start(); size = 1; } // expect: unguarded-access
    Pool(Object[] slots) { slots[0] = this; size = 1; } // expect: unguarded-access
    Pool(char n) { helper = new Worker(); shared = helper; size = 1; } // expect: unguarded-access
    Pool(boolean publish) { if (publish) shared = self(); grow(); } // expect: missing-lock
    static Pool started(Executor e) { Pool pool = new Pool(e); pool.size = 1; return pool; } // expect: unguarded-access
    static void inList() {
        Pool pool = new Pool(); List<Pool> list = new ArrayList<>(); list.add(pool); shared = list; pool.size = 1; // expect: unguarded-access
    }
    static void inLoop() {
        Pool pool = new Pool(); for (int i = 0; i < 2; i++) { pool.size = i; shared = pool; } // expect: unguarded-access
    }
    static void inMap(ConcurrentMap<String, Pool> map) {
        Pool pool = map.computeIfAbsent("a", key -> new Pool()); pool.size = 1; // expect: unguarded-access
    }
    static void inAtomic(AtomicReference<Pool> ref) {
        Pool pool = new Pool(); ref.compareAndSet(null, pool); pool.size = 1; // expect: unguarded-access
    }
    static void newOrOld(Pool old) {
        Pool pool = old != null ? old : new Pool(); pool.size = 1; // expect: unguarded-access
    }
    static void publishAndFail(Pool pool) { shared = pool; throw new IllegalStateException(); }
    static void failed() {
        Pool pool = new Pool(); try { publishAndFail(pool); } catch (IllegalStateException e) { pool.size = 1; } // expect: unguarded-access
    }
}
