// The lock is held whichever way the choice went.
package eitherheld;

import java.util.concurrent.locks.*;
import safejvml.*;

class A {
    @GuardedBy("this") int n;
    static void either(A a, A b, boolean first) { synchronized (a) { synchronized (b) { (first ? a : b).n++; } } }
    static void ordered(A a, A b, boolean less) { A x, y; if (less) { x = a; y = b; } else { x = b; y = a; } synchronized (x) { synchronized (y) { a.n += b.n; } } }
    static void twice(A a, A b, boolean less) { A x, y; if (less) { x = a; y = b; } else { x = b; y = b; } synchronized (x) { synchronized (y) { a.n++; } } } // expect: unguarded-access
    static void half(A a, A b, boolean less) { A x, y; if (less) { x = a; y = b; } else { x = b; y = a; } synchronized (x) { synchronized (y) { } a.n++; } } // expect: unguarded-access
    static void one(A a, A b, boolean first) { synchronized (a) { (first ? a : b).n++; } } // expect: unguarded-access
}
