// fate: safe
// The inner exit of a monitor that was entered twice does not free it.
package onelock;

class Main extends Thread {
    static int n;
    static final Object A = new Object(), B = new Object();

    public void run() { synchronized (A) { n++; } }
    public static void main(String[] arguments) { new Main().start(); synchronized (A) { synchronized (A) { n++; } n++; } }
}
