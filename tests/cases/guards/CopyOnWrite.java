// The array is never written once it is in the field.
package copyonwrite;

import java.util.*;
import safejvml.*;

class A {
    @GuardedBy("this") private Runnable[] listeners = new Runnable[0];
    synchronized void add(Runnable r) { Runnable[] more = Arrays.copyOf(listeners, listeners.length + 1); more[listeners.length] = r; listeners = more; }
    void fire() { Runnable[] snapshot; synchronized (this) { snapshot = listeners; } for (Runnable r : snapshot) r.run(); }
}
