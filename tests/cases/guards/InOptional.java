// The list leaves in an Optional.
// says: no field
package inoptional;

import java.util.*;
import safejvml.*;

class A {
    @GuardedBy("this") private final List<String> list = new ArrayList<>();
    synchronized void add() { list.add(""); }
    synchronized Optional<List<String>> find() { return Optional.of(list); }
    void clear() { find().get().clear(); }
}
