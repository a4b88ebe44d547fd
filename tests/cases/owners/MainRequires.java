// run: verify --strict
// verdict: rejected
// expect-somewhere: bad-declaration
// The JVM calls main without any lock.
package mainrequires;

import safejvml.*;

@Owners("thisThread")
class Main extends Thread {
    static int n;

    public void run() { synchronized (Main.class) { n++; } }

    @GuardedBy("Main.class") public static void main(String[] arguments) { new Main().start(); n++; }
}
