// run: verify --strict
// verdict: rejected
// Nothing but a look-up touches this map, and yet threads race on it.
package restlessshared;

import java.util.*;

class Names {
    private static final Map<String, String> FIXED = new HashMap<>();
    private static final Map<String, String> RECENT = new LinkedHashMap<>(16, 0.75f, true); // expect: undeclared

    static String fixed(String key) { return FIXED.get(key); }
    static String find(String key) { return RECENT.get(key); } // expect: undeclared
}
