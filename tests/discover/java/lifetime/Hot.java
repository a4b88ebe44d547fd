package lifetime;

import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** Counts under a lock until the recorder has had enough of the field, and then reads it once without. */
public final class Hot {
    private long count;

    private Hot() {}

    private void countTo(long limit) {
        for (long i = 0; i < limit; i++) {
            synchronized (this) {
                count++;
            }
        }
    }

    public static void main(String[] args) throws InterruptedException, ExecutionException {
        Hot hot = new Hot();
        ExecutorService pool = Executors.newSingleThreadExecutor();
        pool.submit(() -> hot.countTo(Long.parseLong(args[0]))).get();
        long count = hot.count;
        pool.shutdown();
        System.out.println(count);
    }
}
