// The stream reads the list when it ends, outside the lock.
package streamoutside;

import java.util.*;
import java.util.stream.*;
import safejvml.*;

class A {
    @GuardedBy("this") private final List<String> list = new ArrayList<>();
    synchronized void add() { list.add(""); }
    void print() { Stream<String> s; synchronized (this) { s = list.stream(); } s.forEach(System.out::println); } // expect: missing-lock
}
