// fate: safe
// No lock, but the writes are never both due. The spin ends because states repeat.
package flag;

class Main extends Thread {
    static int n;
    static volatile boolean ready;

    public void run() { n = 1; ready = true; }
    public static void main(String[] arguments) { new Main().start(); while (!ready) { } n = 2; }
}
