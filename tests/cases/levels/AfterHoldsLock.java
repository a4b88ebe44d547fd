// run: verify --strict
// verdict: proved
// A lock that was only tested for is its holder's to answer for.
package afterholdslock;

import safejvml.*;

@LockLevel(name = "high")
@LockLevel(name = "low", below = "high")
class Main {
    static final @Level("high") Object HIGH = new Object();
    static final @Level("low") Object LOW = new Object();
    @GuardedBy("LOW") static int n;

    static void bump() {
        if (Thread.holdsLock(LOW)) n++; else synchronized (LOW) { n++; }
        synchronized (HIGH) { }
    }
}
