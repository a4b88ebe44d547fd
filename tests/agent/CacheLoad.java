import com.google.common.cache.CacheBuilder;
import com.google.common.cache.CacheLoader;
import com.google.common.cache.LoadingCache;
import java.util.concurrent.atomic.AtomicLong;

/** Four threads read through a Guava cache that is too small for their keys. The argument is the reads of each. */
public class CacheLoad {
    public static void main(String[] arguments) throws InterruptedException {
        int reads = Integer.parseInt(arguments[0]);
        LoadingCache<Integer, Integer> squares =
                CacheBuilder.newBuilder().maximumSize(500).recordStats().build(CacheLoader.from(key -> key * key));
        AtomicLong sum = new AtomicLong();
        Thread[] threads = new Thread[4];
        for (int i = 0; i < threads.length; i++) {
            int stride = 2 * i + 1;
            threads[i] = new Thread(() -> {
                for (int read = 0; read < reads; read++) {
                    sum.addAndGet(squares.getUnchecked(read * stride % 1000));
                }
            });
            threads[i].start();
        }
        for (Thread thread : threads) {
            thread.join();
        }
        System.out.println(sum + " from " + squares.stats().requestCount() + " reads");
    }
}
