// fate: race
// Each access has a lock, but not the same one.
package twolocks;

class Main extends Thread {
    static int n;
    static final Object A = new Object(), B = new Object();

    public void run() { synchronized (A) { n++; } }
    public static void main(String[] arguments) { new Main().start(); synchronized (B) { n++; } }
}
