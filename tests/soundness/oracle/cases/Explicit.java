// fate: safe
// A ReentrantLock is re-entrant.
package explicit;

import java.util.concurrent.locks.ReentrantLock;

class Main extends Thread {
    static int n;
    static final ReentrantLock L = new ReentrantLock();

    static void bump() { L.lock(); try { n++; } finally { L.unlock(); } }

    public void run() { bump(); }
    public static void main(String[] arguments) { new Main().start(); if (L.tryLock()) { bump(); n++; L.unlock(); } }
}
