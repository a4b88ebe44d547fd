// fate: safe
// Two monitors in one order.
package oneorder;

class Main extends Thread {
    static final Object A = new Object(), B = new Object();

    public void run() { synchronized (A) { synchronized (B) { } } }
    public static void main(String[] arguments) { new Main().start(); synchronized (A) { synchronized (B) { } } }
}
