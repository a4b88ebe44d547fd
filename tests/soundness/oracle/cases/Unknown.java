// fate: unsupported
// What the oracle cannot run must not pass for safe.
package unknown;

class Main extends Thread {
    static int n;

    public void run() { n = 1; }
    public static void main(String[] arguments) { new Main().start(); System.gc(); }
}
