package pipeline;

import safejvml.During;

/** A first stage: the mean of one power of the numbers from 1 to a limit. */
final class Moment extends Thread {
    private final int power;
    private final int limit;
    @During("this") double mean;

    Moment(int power, int limit) {
        this.power = power;
        this.limit = limit;
    }

    @Override
    public void run() {
        for (int number = 1; number <= limit; number++) {
            mean += Math.pow(number, power);
        }
        mean /= limit;
    }
}
