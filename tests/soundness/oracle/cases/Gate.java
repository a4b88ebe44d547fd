// fate: safe
// Both orders, behind a common lock.
package gate;

class Main extends Thread {
    static final Object A = new Object(), B = new Object();

    static synchronized void both(Object a, Object b) { synchronized (a) { synchronized (b) { } } }

    public void run() { both(A, B); }
    public static void main(String[] arguments) { new Main().start(); both(B, A); }
}
