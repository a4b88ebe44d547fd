// join returns at once on a thread that was never started, so such a thread must not get out.
// says: an instance of Sum gets out before it is started
package unstarted;

import java.util.*;
import java.util.function.Supplier;
import safejvml.*;

class Sum extends Thread {
    @During("this") long result;

    @Override public void run() { result++; }
}

class Plain extends Thread {
    @During("this") long result;
}

class Merge extends Thread {
    final Sum part;

    Merge(Sum part) { this.part = part; }
}

class Registered extends Thread {
    static volatile Registered latest;
    @During("this") long result;

    Registered() { latest = this; } // expect: wrong-phase
}

class Lazy extends Sum {
    @Override public void start() { }
}

class Telling extends Sum {
    @Override public void start() { Use.shared = this; super.start(); }
}

class Holder {
    final Sum sum;

    Holder() { sum = new Sum(); } // expect: wrong-phase
}

class Use {
    static volatile Sum shared;
    static volatile List<Sum> all;
    static volatile Plain plain;
    static volatile List<Plain> plains;
    Sum own;

    static void publish(Sum s) { shared = s; }
    static Sum make() { return new Sum(); }

    static void published() { Sum s = new Sum(); shared = s; s.start(); } // expect: wrong-phase
    static void byHelper() { Sum s = new Sum(); publish(s); s.start(); } // expect: wrong-phase
    static void fromFactory() { shared = make(); } // expect: wrong-phase
    static void onOnePath(boolean b) { Sum s = new Sum(); if (b) s.start(); shared = s; } // expect: wrong-phase
    static void inList() { List<Sum> l = new ArrayList<>(); l.add(new Sum()); all = l; } // expect: wrong-phase
    static void consumerFirst() { Sum s = new Sum(); new Merge(s).start(); s.start(); } // expect: wrong-phase
    static void captured() { Sum s = new Sum(); new Thread(() -> s.interrupt()).start(); s.start(); } // expect: wrong-phase
    static void overriddenAway() { Sum s = new Lazy(); s.start(); shared = s; } // expect: wrong-phase
    static void overriddenToTell() { new Telling().start(); } // expect: wrong-phase
    static Supplier<Sum> byReference() { return Sum::new; } // expect: wrong-phase
    static Supplier<Sum> byLambda() { return () -> new Sum(); } // expect: wrong-phase
    static void asHook() { Runtime.getRuntime().addShutdownHook(new Sum()); } // expect: wrong-phase
    void inField() { own = new Sum(); own.start(); } // expect: wrong-phase

    static void earlierRound() {
        Plain first = null, last = null;
        for (int i = 0; i < 2; i++) {
            first = last;
            last = new Plain();
        }
        last.start();
        plain = first; // expect: wrong-phase
    }

    static void allButOne() {
        List<Plain> l = new ArrayList<>();
        for (int i = 0; i < 3; i++) l.add(new Plain());
        for (int i = 1; i < l.size(); i++) l.get(i).start();
        plains = l; // expect: wrong-phase
    }

    static void replaced() {
        Plain s = new Plain();
        Plain[] sums = {s};
        sums[0] = new Plain();
        for (Plain each : sums) each.start();
        plain = s; // expect: wrong-phase
    }

    static void allOfThem() {
        List<Plain> l = new ArrayList<>();
        for (int i = 0; i < 3; i++) l.add(new Plain());
        for (Plain each : l) each.start();
        plains = l;
    }
}
