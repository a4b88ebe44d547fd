// run: verify --strict
// verdict: rejected
// expect-somewhere: deadlock
// A lock without a level cannot lie both above the higher level and below the lower.
package between;

import java.util.*;
import java.util.concurrent.locks.*;
import safejvml.*;

@LockLevel(name = "high")
@LockLevel(name = "low", below = "high")
class Store {
    private static final @Level("high") Object HIGH = new Object();
    private static final @Level("low") Object LOW = new Object();
    private static final Object LOOSE = new Object();

    void above() { synchronized (LOOSE) { synchronized (HIGH) { } } }
    void below() { synchronized (LOW) { synchronized (LOOSE) { } } }
}
