// run: verify --strict
// verdict: proved
// A lock that is certainly held is free to take, whatever @Locks says.
package reentryunderclause;

import safejvml.*;

@Owners("self")
class Counter {
    int n;

    @Locks({}) @GuardedBy("this") void declared() { synchronized (this) { n++; } }
    @Locks({}) private void inferred() { synchronized (this) { n++; } }
    synchronized void bump() { declared(); inferred(); }
}
