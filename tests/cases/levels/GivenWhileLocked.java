// run: verify --strict
// A unique object must not be given away with its lock held: its next holder takes that lock in any order.
package givenwhilelocked;

import java.util.concurrent.*;
import safejvml.*;

@Owners("o")
class Job { }

class Use {
    static final Object GATE = new Object();
    static final BlockingQueue<@Owned("unique") Job> JOBS = new LinkedBlockingQueue<>();

    static void give() { Job job = new Job(); synchronized (job) { JOBS.add(job); synchronized (GATE) { } } } // expect: escape
    static void run(@Owned("unique") Job job) { synchronized (GATE) { synchronized (job) { } } }
    static void take() throws InterruptedException { run(JOBS.take()); }
}
