// A thread has ended only on the normal return of an untimed join on that very thread, once it was started.
// says: Sum.result is read when the thread 's' is not known to have ended
// needs: locals
package jointraps;

import java.util.concurrent.TimeUnit;
import safejvml.*;

class Sum extends Thread {
    @During("this") long result;

    @Override public void run() { result++; }
    @After("this") long result() { return result; }
    @During("this") void reset() { result = 0; }
    @During("this") void launchThenWrite() { start(); result = 1; }
    @After("this") void writeLate() { result = 1; } // expect: wrong-phase
    @After("this") long startThenRead() { start(); return result; } // expect: wrong-phase
    long anyTime() { return result; } // expect: wrong-phase
    synchronized long underLock() { return result; } // expect: wrong-phase
}

class Use {
    Sum changeable;

    static Sum started() { Sum s = new Sum(); s.start(); return s; }

    static long neverStarted() throws Exception { Sum s = new Sum(); s.join(); return s.result(); } // expect: wrong-phase
    static long joinedFirst() throws Exception { Sum s = new Sum(); s.join(); s.start(); return s.result; } // expect: wrong-phase
    static long joinedFirst(Sum s) throws Exception { s.join(); s.start(); return s.result; } // expect: wrong-phase
    static long startedAsAlias(Sum s, Sum same) throws Exception { s.join(); same.start(); return s.result; } // expect: wrong-phase
    static long startedByHelper(Sum s) throws Exception { s.join(); launch(s); return s.result; } // expect: wrong-phase
    static void launch(Sum s) { s.start(); }

    static long timed() throws Exception { Sum s = started(); s.join(5, 5); return s.result; } // expect: wrong-phase
    static long timedByUnit() throws Exception { Sum s = started(); TimeUnit.DAYS.timedJoin(s, 1); return s.result; } // expect: wrong-phase
    static long another() throws Exception { Sum s = started(), t = started(); t.join(); return s.result; } // expect: wrong-phase
    static long rebound() throws Exception { Sum s = started(); s.join(); s = started(); return s.result; } // expect: wrong-phase
    static long onePath(boolean b) throws Exception { Sum s = started(); if (b) s.join(); return s.result; } // expect: wrong-phase
    static long oneOfTwo(Sum a, Sum b, boolean c) throws Exception { (c ? a : b).join(); return a.result; } // expect: wrong-phase
    static long eitherOne(Sum a, Sum b, boolean c) throws Exception { a.join(); return (c ? a : b).result; } // expect: wrong-phase
    long loadedTwice() throws Exception { changeable.join(); return changeable.result; } // expect: wrong-phase

    static long interrupted(Sum s) {
        try { s.join(); } catch (InterruptedException e) { Thread.currentThread().interrupt(); }
        return s.result; // expect: wrong-phase
    }
    static void inFinally(Sum s) throws Exception {
        try { s.join(); } finally { System.out.println(s.result); } // expect: wrong-phase
    }
    static void joinQuietly(Sum s) { try { s.join(); } catch (InterruptedException e) { } }
    static long swallowed(Sum s) { joinQuietly(s); return s.result; } // expect: wrong-phase

    static long lastRound() throws Exception {
        Sum s = started();
        s.join();
        long total = 0;
        for (int i = 0; i < 3; i++) {
            total += s.result; // expect: wrong-phase
            s = started();
        }
        return total;
    }

    static void writeAfterStart() { Sum s = new Sum(); s.start(); s.result = 1; } // expect: wrong-phase
    static void callAfterStart() { Sum s = new Sum(); s.start(); s.reset(); } // expect: wrong-phase
    static void startsInside() { new Sum().launchThenWrite(); } // expect: wrong-phase
    static void anonymous() { new Thread() { @During("this") int n; @Override public void run() { n++; } }.start(); }
    static void startTwice() { Sum s = new Sum(); s.start(); s.start(); } // expect: wrong-phase
}
