package pipeline;

/** Two stages run side by side and feed a third, with no lock and no barrier between them. */
public final class Main {
    private static final int LIMIT = 1001;

    private Main() {}

    public static void main(String[] args) throws InterruptedException {
        Moment first = new Moment(1, LIMIT);
        Moment second = new Moment(2, LIMIT);
        Variance variance = new Variance(first, second);
        first.start();
        second.start();
        variance.start();

        first.join();
        System.out.println("mean " + Math.round(first.mean));
        variance.join();
        System.out.println("variance " + Math.round(variance.value));
    }
}
