// Two ways in which a second thread comes to a guarded array without its lock.
// run: verify --strict
package sharedcontent;

import safejvml.*;

class Box {
    @GuardedBy("this") final int[] cells = new int[1];

    synchronized void add() { cells[0]++; }
    private static void publishAndFill(Box box, int[] cells) { new Thread(box::add).start(); cells[0] = 1; }
    static void use() { Box box = new Box(); publishAndFill(box, box.cells); } // expect: missing-lock
}

// expect-somewhere: undeclared
class Twin implements Cloneable {
    @GuardedBy("this") final int[] cells = new int[1];

    synchronized void add() { cells[0]++; }
    Twin copy() throws CloneNotSupportedException { return (Twin) clone(); }
}
