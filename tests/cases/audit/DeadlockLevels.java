// run: audit
// The declared order already tells which side is wrong, so the cycle is not reported as well.
package deadlocklevels;

import safejvml.*;

@LockLevel(name = "outer")
@LockLevel(name = "inner", below = "outer")
class Store {
    private final @Level("outer") Object shelves = new Object();
    private final @Level("inner") Object till = new Object();

    public void sell() { synchronized (shelves) { synchronized (till) { } } }
    public void refund() { synchronized (till) { synchronized (shelves) { } } } // expect: lock-order
}
