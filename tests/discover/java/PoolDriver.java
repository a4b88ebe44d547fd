import java.util.ArrayList;
import java.util.List;
import org.apache.commons.pool.BaseKeyedPoolableObjectFactory;
import org.apache.commons.pool.BasePoolableObjectFactory;
import org.apache.commons.pool.ObjectPool;
import org.apache.commons.pool.impl.GenericKeyedObjectPool;
import org.apache.commons.pool.impl.GenericObjectPool;
import org.apache.commons.pool.impl.StackObjectPool;

/** Four threads borrow from three of commons-pool's pools. The argument is the rounds of each thread. */
public final class PoolDriver {
    private PoolDriver() {}

    private static final class Factory extends BasePoolableObjectFactory<StringBuilder> {
        @Override
        public StringBuilder makeObject() {
            return new StringBuilder();
        }
    }

    private static final class KeyedFactory extends BaseKeyedPoolableObjectFactory<Integer, StringBuilder> {
        @Override
        public StringBuilder makeObject(Integer key) {
            return new StringBuilder();
        }
    }

    private static void work(List<ObjectPool<StringBuilder>> pools, GenericKeyedObjectPool<Integer, StringBuilder> keyed,
            int rounds) {
        try {
            for (int round = 0; round < rounds; round++) {
                for (ObjectPool<StringBuilder> pool : pools) {
                    pool.returnObject(pool.borrowObject());
                }
                keyed.returnObject(round % 3, keyed.borrowObject(round % 3));
            }
        } catch (Exception e) {
            throw new IllegalStateException(e);
        }
    }

    public static void main(String[] args) throws Exception {
        GenericObjectPool<StringBuilder> generic = new GenericObjectPool<>(new Factory(), 3);
        GenericKeyedObjectPool<Integer, StringBuilder> keyed = new GenericKeyedObjectPool<>(new KeyedFactory(), 2);
        generic.setTimeBetweenEvictionRunsMillis(20);
        List<ObjectPool<StringBuilder>> pools = List.of(generic, new StackObjectPool<>(new Factory()));
        List<Thread> threads = new ArrayList<>();
        for (int i = 0; i < 4; i++) {
            threads.add(new Thread(() -> work(pools, keyed, Integer.parseInt(args[0]))));
            threads.get(i).start();
        }
        for (Thread thread : threads) {
            thread.join();
        }
        System.out.println(generic.getNumActive() + keyed.getNumActive() + " still borrowed");
        generic.close();
        keyed.close();
    }
}
