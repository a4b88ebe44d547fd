// run: verify
// A wait behind a virtual call counts if the call has few targets, however many other locks they take.
package guessedwait;

import java.util.concurrent.Callable;
import safejvml.*;

interface Many { void go() throws InterruptedException; }
interface Few { void go() throws InterruptedException; }

class Sleeper implements Many, Few, Callable<Object> {
    final Object a = new Object(), b = new Object(), c = new Object(), d = new Object(), e = new Object(),
            f = new Object(), g = new Object(), h = new Object(), bell = new Object();
    @GuardedBy("bell") boolean rung;

    void tour() {
        synchronized (a) { } synchronized (b) { } synchronized (c) { } synchronized (d) { }
        synchronized (e) { } synchronized (f) { } synchronized (g) { } synchronized (h) { }
    }
    void sleep() throws InterruptedException { synchronized (bell) { while (!rung) bell.wait(); } }
    public void go() throws InterruptedException { tour(); sleep(); }
    public Object call() throws InterruptedException { sleep(); return null; }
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

class C1 implements Callable<Object> { public Object call() { return null; } }
class C2 implements Callable<Object> { public Object call() { return null; } }
class C3 implements Callable<Object> { public Object call() { return null; } }

class Caller {
    final Object[] all = {new M1(), new M2(), new M3(), new M4(), new M5(), new M6(), new M7(), new M8(), new M9(), new M10(),
            new M11(), new M12(), new C1(), new C2(), new C3()};

    synchronized void guess(Callable<?> task) throws Exception { task.call(); }
    synchronized void guess(Many many) throws InterruptedException { many.go(); }
    synchronized void likely(Few few) throws InterruptedException { few.go(); } // expect: wait-holding-lock
    synchronized void certain(Sleeper sleeper) throws InterruptedException { sleeper.go(); } // expect: wait-holding-lock
}
