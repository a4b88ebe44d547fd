package queue;

import safejvml.Owners;
import safejvml.Requires;

/** A range of numbers that is used up as it is worked on. It has no lock: whoever owns it protects it. */
@Owners("owner")
final class Job {
    private int next;
    private final int end;

    Job(int start, int end) {
        this.next = start;
        this.end = end;
    }

    @Requires("this")
    boolean isDone() {
        return next >= end;
    }

    @Requires("this")
    int nextNumber() {
        return next++;
    }
}
