// run: verify --strict
// verdict: proved
// An LRU map under its guard costs the other maps nothing.
package restlessguarded;

import java.util.*;
import safejvml.*;

class Names {
    private static final Map<String, String> FIXED = new HashMap<>();
    @GuardedBy("this") private final Map<String, String> recent = new LinkedHashMap<>(16, 0.75f, true);

    static String fixed(String key) { return FIXED.get(key); }
    synchronized String recent(String key) { return recent.get(key); }
}
