// fate: deadlock
// A monitor and a ReentrantLock in both orders.
package mixedinversion;

import java.util.concurrent.locks.ReentrantLock;

class Main extends Thread {
    static final ReentrantLock L = new ReentrantLock();

    public void run() { L.lock(); synchronized (L) { } L.unlock(); }
    public static void main(String[] arguments) { new Main().start(); synchronized (L) { L.lock(); L.unlock(); } }
}
