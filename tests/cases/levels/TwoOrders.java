// run: verify --strict
// verdict: rejected
// expect-somewhere: deadlock
// Two private locks, taken both ways round.
package twoorders;

import java.util.*;
import java.util.concurrent.locks.*;
import safejvml.*;

class Store {
    private final Object index = new Object(), files = new Object();

    void one() { synchronized (index) { synchronized (files) { } } }
    void other() { synchronized (files) { touch(); } }
    private void touch() { synchronized (index) { } }
}
