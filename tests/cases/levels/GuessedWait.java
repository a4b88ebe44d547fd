// run: verify
// A wait behind a virtual call counts if the call has few targets, however many other locks they take.
package guessedwait;

import safejvml.*;

interface Many { void go() throws InterruptedException; }
interface Few { void go() throws InterruptedException; }

class Sleeper implements Many, Few {
    final Object a = new Object(), b = new Object(), c = new Object(), d = new Object(), e = new Object(),
            f = new Object(), g = new Object(), h = new Object(), bell = new Object();
    @GuardedBy("bell") boolean rung;

    void tour() {
        synchronized (a) { } synchronized (b) { } synchronized (c) { } synchronized (d) { }
        synchronized (e) { } synchronized (f) { } synchronized (g) { } synchronized (h) { }
    }
    void sleep() throws InterruptedException { synchronized (bell) { while (!rung) bell.wait(); } }
    public void go() throws InterruptedException { tour(); sleep(); }
}

class M1 implements Many, Few { public void go() { } }
class M2 implements Many { public void go() { } }
class M3 implements Many { public void go() { } }
class M4 implements Many { public void go() { } }
class M5 implements Many { public void go() { } }
class M6 implements Many { public void go() { } }
class M7 implements Many { public void go() { } }
class M8 implements Many { public void go() { } }
class M9 implements Many { public void go() { } }
class M10 implements Many { public void go() { } }
class M11 implements Many { public void go() { } }
class M12 implements Many { public void go() { } }

class Caller {
    synchronized void guess(Many many) throws InterruptedException { many.go(); }
    synchronized void likely(Few few) throws InterruptedException { few.go(); } // expect: wait-holding-lock
    synchronized void certain(Sleeper sleeper) throws InterruptedException { sleeper.go(); } // expect: wait-holding-lock
}
