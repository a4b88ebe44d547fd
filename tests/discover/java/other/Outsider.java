package other;

import guards.Main;

/** Its package is not included. */
public final class Outsider {
    private static int calls;

    private Outsider() {}

    public static void touch(Main.Exposed exposed) {
        calls++;
        exposed.count = calls;
        new Main.Scratch().add(calls);
    }
}
