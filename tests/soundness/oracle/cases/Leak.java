// fate: stranded
// A thread ends with the lock. That is no cycle.
package leak;

import java.util.concurrent.locks.ReentrantLock;

class Main extends Thread {
    static final ReentrantLock L = new ReentrantLock();

    public void run() { L.lock(); }
    public static void main(String[] arguments) { new Main().start(); L.lock(); L.unlock(); }
}
