// fate: deadlock
// The waiter keeps B, and needs A again.
package nestedwait;

class Main extends Thread {
    static final Object A = new Object(), B = new Object();

    static void nap() { try { A.wait(); } catch (InterruptedException e) { } }

    public void run() { synchronized (A) { synchronized (B) { nap(); } } }
    public static void main(String[] arguments) { new Main().start(); synchronized (A) { synchronized (B) { A.notifyAll(); } } }
}
