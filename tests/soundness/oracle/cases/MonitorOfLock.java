// fate: race
// The monitor of a ReentrantLock is another lock.
package monitoroflock;

import java.util.concurrent.locks.ReentrantLock;

class Main extends Thread {
    static int n;
    static final ReentrantLock L = new ReentrantLock();

    public void run() { L.lock(); n++; L.unlock(); }
    public static void main(String[] arguments) { new Main().start(); synchronized (L) { n++; } }
}
