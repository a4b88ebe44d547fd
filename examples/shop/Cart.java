package shop;

import safejvml.GuardedBy;

/** Wrong: {@code peek} races with {@code add}. Make it {@code synchronized}, and run the demo again. */
public final class Cart {
    @GuardedBy("this")
    private long total;

    public synchronized void add(long price) {
        total += price;
    }

    public long peek() {
        return total;
    }
}
