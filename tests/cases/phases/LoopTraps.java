// A loop has joined all threads only if it met each of them, and the container stayed as it was.
package looptraps;

import java.util.*;
import safejvml.*;

class Sum extends Thread {
    @During("this") long result;
    Sum next;

    @Override public void run() { result++; }
}

class Use {
    static volatile Sum[] shared;

    static Sum started() { Sum s = new Sum(); s.start(); return s; }
    static void refill(Sum[] a) { a[0] = started(); }
    static void joinAndRefill(Sum[] a, Sum[] b) throws Exception { for (Sum s : a) s.join(); b[0] = started(); }

    static long fromOne() throws Exception {
        Sum[] a = {started(), started()};
        for (int i = 1; i < a.length; i++) a[i].join();
        return a[0].result; // expect: wrong-phase
    }
    static long everyOther() throws Exception {
        Sum[] a = {started(), started()};
        for (int i = 0; i < a.length; i += 2) a[i].join();
        return a[1].result; // expect: wrong-phase
    }
    static long stepsTwice() throws Exception {
        Sum[] a = {started(), started()};
        for (int i = 0; i < a.length; i++) a[i++].join();
        return a[1].result; // expect: wrong-phase
    }
    static long tooFew(int n) throws Exception {
        Sum[] a = new Sum[n];
        for (int i = 0; i < n; i++) a[i] = started();
        n--;
        for (int i = 0; i < n; i++) a[i].join();
        return a[n].result; // expect: wrong-phase
    }
    static long otherBound() throws Exception {
        Sum[] a = {started(), started()}, b = {started()};
        for (int i = 0; i < b.length; i++) a[i].join();
        return a[1].result; // expect: wrong-phase
    }
    static long leftEarly(boolean b) throws Exception {
        Sum[] a = {started(), started()};
        for (Sum s : a) { s.join(); if (b) break; }
        return a[1].result; // expect: wrong-phase
    }
    static long someSkipped() throws Exception {
        Sum[] a = {started(), started()};
        for (Sum s : a) if (s.isDaemon()) s.join();
        return a[1].result; // expect: wrong-phase
    }
    static long interrupted() {
        Sum[] a = {started(), started()};
        for (Sum s : a) try { s.join(); } catch (InterruptedException e) { }
        return a[1].result; // expect: wrong-phase
    }
    static long nextOne() throws Exception {
        Sum[] a = {started(), started()};
        long total = 0;
        for (int i = 0; i < 1; i++) { a[i].join(); total += a[i + 1].result; } // expect: wrong-phase
        return total;
    }
    static long replacedAfter() throws Exception {
        Sum[] a = {started(), started()};
        for (Sum s : a) s.join();
        a[0] = started();
        return a[0].result; // expect: wrong-phase
    }
    static long replacedMeanwhile() throws Exception {
        Sum[] a = {started(), started()};
        for (int i = 0; i < a.length; i++) { a[i].join(); a[0] = started(); }
        return a[0].result; // expect: wrong-phase
    }
    static long replacedByHelper() throws Exception {
        Sum[] a = {started()};
        a[0].join();
        refill(a);
        return a[0].result; // expect: wrong-phase
    }
    static long replacedAsAlias() throws Exception {
        Sum[] a = {started()};
        joinAndRefill(a, a);
        return a[0].result; // expect: wrong-phase
    }
    static long sharedArray() throws Exception {
        Sum[] a = {started()};
        shared = a;
        for (Sum s : a) s.join();
        return a[0].result; // expect: wrong-phase
    }
    static long foreignArray(Sum[] a) throws Exception { a[0].join(); return a[0].result; } // expect: wrong-phase
    static long joinedBeforeStart() throws Exception {
        Sum[] a = {new Sum()};
        for (Sum s : a) s.join();
        for (Sum s : a) s.start();
        return a[0].result; // expect: wrong-phase
    }
    static long addedAfter(List<Sum> more) throws Exception {
        List<Sum> l = new ArrayList<>(more);
        for (Sum s : l) s.join();
        l.add(started());
        return l.get(0).result; // expect: wrong-phase
    }
    static long addedByLambda(List<Sum> more) throws Exception {
        List<Sum> l = new ArrayList<>();
        for (Sum s : l) s.join();
        more.forEach(l::add);
        return l.get(0).result; // expect: wrong-phase
    }
    static long iteratorSkips(List<Sum> more) throws Exception {
        List<Sum> l = new ArrayList<>(more);
        for (Iterator<Sum> i = l.iterator(); i.hasNext(); ) { i.next(); i.next().join(); }
        return l.get(0).result; // expect: wrong-phase
    }
    static long mapped(List<Sum> more) throws Exception {
        List<Sum> l = new ArrayList<>(more);
        for (Sum s : l) s.join();
        return l.stream().map(s -> s.next).mapToLong(s -> s.result).sum(); // expect: wrong-phase
    }
    static long streamedEarly(List<Sum> more) {
        List<Sum> l = new ArrayList<>(more);
        return l.stream().mapToLong(s -> s.result).sum(); // expect: wrong-phase
    }
}
