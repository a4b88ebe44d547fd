// run: verify --strict
// verdict: rejected
// expect-somewhere: undeclared
// Nothing says under which locks a comparator of the JDK calls its function.
package keptfunction;

import java.util.*;
import java.util.concurrent.locks.*;
import safejvml.*;

class Item {
    static final Comparator<Item> BY_SIZE = Comparator.comparingInt(Item::size);

    synchronized int size() { return 0; }
}
