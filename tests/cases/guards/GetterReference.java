// A getter of a guarded list is called through a method reference.
// says: no field
package getterreference;

import java.util.*;
import safejvml.*;

class A {
    @GuardedBy("this") private final List<String> list = new ArrayList<>();
    synchronized void add() { list.add(""); }
    synchronized List<String> list() { return list; }
    static void clear(List<A> all) { all.stream().map(A::list).forEach(List::clear); }
}
