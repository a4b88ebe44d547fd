// run: verify --strict
// verdict: rejected
// expect-somewhere: wait-holding-lock
// Under --strict no lock needs a declaration for this.
package nestedwait;

import java.util.*;
import java.util.concurrent.locks.*;
import safejvml.*;

class Gate {
    private final Object inner = new Object();

    private void pause() throws InterruptedException { synchronized (inner) { inner.wait(); } }
    synchronized void pass() throws InterruptedException { pause(); }
}
