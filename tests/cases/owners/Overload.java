// run: verify --strict
// The stub `join(..)` fits this overload too, but it overrides nothing.
package overload;

import safejvml.*;

class Worker extends Thread {
    @GuardedBy("this") void join(String group) { }
}
