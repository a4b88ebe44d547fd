// On a final field, init covers the content: it is filled during set-up, and then anybody may read it.
// run: verify --strict
package registry;

import java.util.*;
import safejvml.*;

class Routes {
    @During("init") static final List<String> METHODS = new ArrayList<>();
    @During("init") final Map<String, Integer> ports = new HashMap<>();
    @During("init") final int[] weights = new int[4];

    static { allow("GET"); }

    @During("init") static void allow(String method) { METHODS.add(method); }
    @During("init") void add(String name) { ports.put(name, 80); weights[0]++; }
    int total() {
        int total = METHODS.size() + weights[0];
        for (Map.Entry<String, Integer> entry : ports.entrySet()) total += entry.getValue();
        return total;
    }

    void sneak() { weights[0] = 1; } // expect: wrong-phase
    static void sneakStatic() { METHODS.clear(); } // expect: wrong-phase
}

class Use {
    static void inOrder() { Routes r = new Routes(); r.add("a"); r.ports.put("b", 1); new Thread(r::total).start(); r.total(); }
    static void late() { Routes r = new Routes(); new Thread(r::total).start(); r.ports.clear(); } // expect: wrong-phase
    static void readEarly() {
        Routes r = new Routes();
        new Thread(r.ports::size).start(); // expect: wrong-phase
        r.add("a");
    }
}
