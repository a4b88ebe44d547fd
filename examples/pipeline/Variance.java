package pipeline;

import safejvml.During;

/** The second stage. It waits for just the two threads whose results it needs. */
final class Variance extends Thread {
    private final Moment first;
    private final Moment second;
    @During("this") double value = Double.NaN;

    Variance(Moment first, Moment second) {
        this.first = first;
        this.second = second;
    }

    @Override
    public void run() {
        try {
            first.join();
            second.join();
        } catch (InterruptedException e) {
            return;
        }
        value = second.mean - first.mean * first.mean;
    }
}
