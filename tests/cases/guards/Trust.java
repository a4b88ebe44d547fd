// What is trusted is not checked, and excuses nothing else.
// says: 5 declarations are not checked
package trust;

import java.util.*;
import safejvml.*;

class Gauge {
    @GuardedBy("this") int level;
    @GuardedBy("this") @Trusted("only ever set") boolean closed;

    @Trusted("a stale value is fine") int roughly() { return level; }
    @Trusted("runs before any thread") void prepare(List<String> xs) { xs.forEach(x -> level++); clear(); }
    @GuardedBy("this") @Trusted("checked by its tests") void clear() { level = 0; }
    boolean isClosed() { return closed; }

    int exactly() { return level; } // expect: unguarded-access
    void callsTrusted() { clear(); } // expect: missing-lock
}

@Trusted("a debugging aid")
class Dump {
    static int of(Gauge gauge) { return gauge.level; }
}
