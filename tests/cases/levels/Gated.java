// run: verify --strict
// verdict: rejected
// expect-somewhere: deadlock
// A gate lock is a guess of the audit's, and no proof.
package gated;

import java.util.*;
import java.util.concurrent.locks.*;
import safejvml.*;

class Store {
    private static final Object GATE = new Object(), A = new Object(), B = new Object();

    void ab() { synchronized (GATE) { synchronized (A) { synchronized (B) { } } } }
    void ba() { synchronized (GATE) { synchronized (B) { synchronized (A) { } } } }
}
