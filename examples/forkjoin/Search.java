package forkjoin;

import safejvml.After;
import safejvml.During;

/** Finds the longest Collatz sequence that starts in a range. Only its own thread writes its results. */
final class Search extends Thread {
    private final int from;
    private final int until;
    private @During("this") int start;
    private @During("this") int steps;

    Search(int from, int until) {
        super("search-" + from);
        this.from = from;
        this.until = until;
    }

    private static int stepsToOne(long number) {
        int count = 0;
        for (; number != 1; count++) {
            number = number % 2 == 0 ? number / 2 : 3 * number + 1;
        }
        return count;
    }

    private void consider(int number) {
        int count = stepsToOne(number);
        if (count > steps) {
            start = number;
            steps = count;
        }
    }

    @Override
    public void run() {
        for (int number = from; number < until; number++) {
            consider(number);
        }
    }

    @After("this")
    int bestStart() {
        return start;
    }

    @After("this")
    int bestSteps() {
        return steps;
    }
}
