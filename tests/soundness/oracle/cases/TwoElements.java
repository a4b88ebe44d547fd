// fate: safe
// Each element is a location of its own.
package twoelements;

class Main extends Thread {
    static final int[] A = new int[2];

    public void run() { A[0] = 1; }
    public static void main(String[] arguments) { new Main().start(); A[1] = 1; }
}
