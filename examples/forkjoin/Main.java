package forkjoin;

/** Cuts a range into parts, searches them in parallel, and compares the results once all threads are joined. */
public final class Main {
    private static final int PARTS = 4;
    private static final int PART_SIZE = 25_000;

    private Main() {}

    public static void main(String[] args) throws InterruptedException {
        Search[] searches = new Search[PARTS];
        for (int i = 0; i < PARTS; i++) {
            searches[i] = new Search(1 + i * PART_SIZE, 1 + (i + 1) * PART_SIZE);
            searches[i].start();
        }
        for (Search search : searches) {
            search.join();
        }

        Search best = searches[0];
        for (Search search : searches) {
            if (search.bestSteps() > best.bestSteps()) {
                best = search;
            }
        }
        System.out.printf("%d takes %d steps to reach 1%n", best.bestStart(), best.bestSteps());
    }
}
