// run: verify --strict
// verdict: rejected
// `latest` may be LOW, so `up` takes HIGH under LOW while `down` takes LOW under HIGH.
package objectbelowlevel;

import safejvml.*;

@LockLevel(name = "high")
@LockLevel(name = "low", below = "high")
class Main {
    static final @Level("high") Object HIGH = new Object();
    static final @Level("low") Object LOW = new Object();
    static volatile Object latest = LOW;

    static void down() { synchronized (HIGH) { synchronized (LOW) { } } }
    static void up() { synchronized (latest) { synchronized (HIGH) { } } } // expect: deadlock

    public static void main(String[] arguments) { new Worker().start(); up(); }
}

@Owners("thisThread")
class Worker extends Thread {
    public void run() { Main.down(); }
}
