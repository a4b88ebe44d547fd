// A shallow clone shares the list under another lock.
// says: no field
package cloned;

import java.util.*;
import safejvml.*;

class A implements Cloneable {
    @GuardedBy("this") private final List<String> list = new ArrayList<>();
    synchronized void add() { list.add(""); }
    synchronized A copy() throws CloneNotSupportedException { return (A) super.clone(); }
}
