// fate: deadlock
// No two of the threads deadlock by themselves.
package threethreads;

class Diner implements Runnable {
    final Object left, right;

    Diner(Object left, Object right) { this.left = left; this.right = right; }
    public void run() { synchronized (left) { synchronized (right) { } } }

    public static void main(String[] arguments) {
        Object a = new Object(), b = new Object(), c = new Object();
        new Thread(new Diner(a, b)).start();
        new Thread(new Diner(b, c)).start();
        new Diner(c, a).run();
    }
}
