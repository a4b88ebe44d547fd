// A spec file declares what annotations would, and overrides them.
// spec: Specs.locks
package specs;

import safejvml.*;

class Plain {
    final Object lock = new Object();
    int total;
    @GuardedBy("this") int corrected;

    void add() { synchronized (lock) { total++; corrected++; clear(); } }
    void clear() { total = 0; }
    int roughly() { return total; }

    int peek() { return total; } // expect: unguarded-access
    synchronized void annotatedLock() { corrected++; } // expect: unguarded-access
    void reset() { clear(); } // expect: missing-lock
}
