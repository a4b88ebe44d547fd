// A helper that gets the content of a thread's field must not be able to start that thread.
package startedbyhelper;

import java.util.*;
import safejvml.*;

class Sum extends Thread {
    @During("this") final int[] parts = new int[4];
    @During("this") final List<String> notes = new ArrayList<>();

    @Override public void run() { parts[0]++; notes.add(""); }
}

class Use {
    private static void fill(int[] parts) { parts[0] = 1; }
    private static void startAndFill(Sum sum, int[] parts) { sum.start(); parts[0] = 1; }
    private static void startFirstAndFill(Sum[] sums, int[] parts) { sums[0].start(); parts[0] = 1; }

    static void before() { Sum s = new Sum(); fill(s.parts); s.notes.removeIf(String::isEmpty); s.start(); }
    static void meanwhile() { Sum s = new Sum(); startAndFill(s, s.parts); } // expect: wrong-phase
    static void inArray() { Sum s = new Sum(); startFirstAndFill(new Sum[] {s}, s.parts); } // expect: wrong-phase
}
