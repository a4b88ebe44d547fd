package queue;

/** Counts the primes below a limit: the main thread cuts the range into jobs, and workers take them. */
public final class Main {
    private static final int LIMIT = 100_000;
    private static final int JOB_SIZE = 500;
    private static final int WORKERS = 4;

    private Main() {}

    public static void main(String[] args) throws InterruptedException {
        BoundedQueue queue = new BoundedQueue(8);
        Tally total = new Tally();
        Thread[] workers = new Thread[WORKERS];
        for (int i = 0; i < workers.length; i++) {
            workers[i] = new Thread(new Worker(queue, total), "worker-" + i);
            workers[i].start();
        }

        try {
            for (int start = 0; start < LIMIT; start += JOB_SIZE) {
                queue.put(new Job(start, Math.min(start + JOB_SIZE, LIMIT)));
            }
        } finally {
            queue.close();
        }
        for (Thread worker : workers) {
            worker.join();
        }
        synchronized (total) {
            System.out.printf("%d primes below %d, %d of them ending in 7%n", total.total(), LIMIT, total.endingIn(7));
        }
    }
}
