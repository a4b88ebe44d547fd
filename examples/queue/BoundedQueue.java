package queue;

import java.util.ArrayDeque;
import java.util.Deque;
import safejvml.Owned;
import safejvml.Owners;

/** Hands jobs from thread to thread. A job in the queue belongs to nobody else, so jobs need no locks. */
@Owners("self")
final class BoundedQueue {
    private final @Owned("this") Deque<@Owned("unique") Job> jobs = new ArrayDeque<>();
    private final int capacity;
    private boolean closed;

    BoundedQueue(int capacity) {
        if (capacity < 1) {
            throw new IllegalArgumentException("capacity " + capacity);
        }
        this.capacity = capacity;
    }

    /** Waits for room. The caller gives the job away, and may not touch it again. */
    synchronized void put(@Owned("unique") Job job) throws InterruptedException {
        while (jobs.size() == capacity && !closed) {
            wait();
        }
        if (closed) {
            throw new IllegalStateException("the queue is closed");
        }
        jobs.addLast(job);
        notifyAll();
    }

    /** Waits for a job. Null once the queue is closed and empty. */
    synchronized @Owned("unique") Job take() throws InterruptedException {
        while (jobs.isEmpty() && !closed) {
            wait();
        }
        notifyAll();
        return jobs.pollFirst();
    }

    synchronized void close() {
        closed = true;
        notifyAll();
    }
}
