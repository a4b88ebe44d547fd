// run: verify --strict
// verdict: rejected
// `latest` may be HIGH, so `up` takes HIGH under LOW while `down` takes LOW under HIGH.
package objectabovelevel;

import safejvml.*;

@LockLevel(name = "high")
@LockLevel(name = "low", below = "high")
class Main {
    static final @Level("high") Object HIGH = new Object();
    static final @Level("low") Object LOW = new Object();
    static volatile Object latest = HIGH;

    static void down() { synchronized (HIGH) { synchronized (LOW) { } } }
    static void up() { synchronized (LOW) { synchronized (latest) { } } } // expect: deadlock

    public static void main(String[] arguments) { new Worker().start(); up(); }
}

@Owners("thisThread")
class Worker extends Thread {
    public void run() { Main.down(); }
}
