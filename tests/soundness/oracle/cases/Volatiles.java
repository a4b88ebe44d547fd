// fate: safe
// Nor do volatile accesses.
package volatiles;

class Main extends Thread {
    static volatile int n;

    public void run() { n = 1; }
    public static void main(String[] arguments) { new Main().start(); n++; }
}
