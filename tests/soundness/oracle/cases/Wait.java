// fate: safe
// After a wait, the monitor is held as often as before.
package wait;

class Main extends Thread {
    static int n;
    static final Object A = new Object(), B = new Object();

    static void nap() { try { A.wait(); } catch (InterruptedException e) { } }

    public void run() { synchronized (A) { synchronized (A) { nap(); } n++; } }
    public static void main(String[] arguments) { new Main().start(); synchronized (A) { n++; } }
}
