package queue;

import safejvml.Owned;
import safejvml.Owners;
import safejvml.Requires;

/** Counts primes by their last digit. One class serves as a worker's private tally and as the shared total. */
@Owners("owner")
final class Tally {
    private final int @Owned("this") [] byLastDigit = new int[10];

    @Requires("this")
    void count(int prime) {
        byLastDigit[prime % 10]++;
    }

    @Requires("this")
    int endingIn(int digit) {
        return byLastDigit[digit];
    }

    @Requires({"this", "#1"})
    void add(Tally other) {
        for (int digit = 0; digit < byLastDigit.length; digit++) {
            byLastDigit[digit] += other.endingIn(digit);
        }
    }

    @Requires("this")
    int total() {
        int total = 0;
        for (int count : byLastDigit) {
            total += count;
        }
        return total;
    }
}
