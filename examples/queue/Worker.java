package queue;

import safejvml.Owned;

/** Counts on its own, without locks, and adds to the shared total once the queue has run dry. */
final class Worker implements Runnable {
    private final BoundedQueue queue;
    private final @Owned("self") Tally total;

    Worker(BoundedQueue queue, @Owned("self") Tally total) {
        this.queue = queue;
        this.total = total;
    }

    private static boolean isPrime(int number) {
        for (int divisor = 2; divisor <= number / divisor; divisor++) {
            if (number % divisor == 0) {
                return false;
            }
        }
        return number >= 2;
    }

    @Override
    public void run() {
        Tally mine = new Tally();
        try {
            for (Job job = queue.take(); job != null; job = queue.take()) {
                while (!job.isDone()) {
                    int number = job.nextNumber();
                    if (isPrime(number)) {
                        mine.count(number);
                    }
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        synchronized (total) {
            total.add(mine);
        }
    }
}
