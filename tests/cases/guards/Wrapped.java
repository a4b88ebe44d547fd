// The list is published inside another.
// says: no field
package wrapped;

import java.util.*;
import safejvml.*;

class A {
    static volatile List<List<String>> all;
    @GuardedBy("this") private final List<String> list = new ArrayList<>();
    synchronized void add() { list.add(""); all = Collections.singletonList(list); }
    static void clear() { all.get(0).clear(); }
}
