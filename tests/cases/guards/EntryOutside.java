// An entry is a view of its map.
package entryoutside;

import java.util.*;
import safejvml.*;

class A {
    @GuardedBy("this") private final Map<String, String> map = new HashMap<>();
    synchronized String get() { return map.get(""); }
    void set() { Map.Entry<String, String> e; synchronized (this) { e = map.entrySet().iterator().next(); } e.setValue(""); } // expect: missing-lock
}
