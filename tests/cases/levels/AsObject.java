// run: verify --strict
// verdict: rejected
// expect-somewhere: deadlock
// An Object parameter may be any lock that has got out.
package asobject;

import java.util.*;
import java.util.concurrent.locks.*;
import safejvml.*;

class Store {
    private static final Object LOG = new Object();

    synchronized void note() { synchronized (LOG) { } }
    static void underLog(Object any) { synchronized (LOG) { synchronized (any) { } } }
}
