// fate: race
// tryLock fails while the other thread holds the lock, however briefly.
package failedtry;

import java.util.concurrent.locks.ReentrantLock;

class Main extends Thread {
    static int n;
    static final ReentrantLock L = new ReentrantLock();

    public void run() { L.lock(); L.unlock(); n = 1; }
    public static void main(String[] arguments) { new Main().start(); if (L.tryLock()) L.unlock(); else n = 2; }
}
