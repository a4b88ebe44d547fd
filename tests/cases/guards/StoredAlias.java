// The local still names the list after the guarded field has taken it.
package storedalias;

import java.util.*;
import safejvml.*;

class A {
    @GuardedBy("this") private List<String> list = new ArrayList<>();
    synchronized void add() { list.add(""); }
    void reset() { List<String> fresh = new ArrayList<>(); synchronized (this) { list = fresh; } fresh.add(""); } // expect: missing-lock
}
