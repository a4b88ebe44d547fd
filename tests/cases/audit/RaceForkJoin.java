// run: audit
// A result that is read after an untimed join, or after Future.get, is no race. One that is read sooner is.
package raceforkjoin;

import java.util.*;
import java.util.concurrent.*;

class Sum extends Thread {
    private long result;

    @Override public void run() { result++; }
    public long result() { return result; }
}

class Merge extends Thread {
    final Sum left, right;
    long total;

    Merge(Sum left, Sum right) { this.left = left; this.right = right; }

    @Override public void run() {
        try { left.join(); right.join(); } catch (InterruptedException e) { return; }
        total = left.result() + right.result();
    }
}

class Count implements Runnable {
    int count;

    @Override public void run() { count++; }
}

class Right {
    static long pipeline() throws Exception {
        Sum a = new Sum(), b = new Sum();
        Merge m = new Merge(a, b);
        a.start();
        b.start();
        m.start();
        m.join();
        return m.total + a.result();
    }
    static long loops() throws Exception {
        List<Sum> sums = new ArrayList<>();
        for (int i = 0; i < 4; i++) { Sum s = new Sum(); sums.add(s); s.start(); }
        for (Sum s : sums) s.join();
        return sums.stream().mapToLong(Sum::result).sum();
    }
    static long checked() throws Exception {
        Sum s = new Sum();
        s.start();
        s.join(1000);
        if (s.isAlive()) throw new TimeoutException();
        return s.result();
    }
    static int task(ExecutorService pool) throws Exception { Count c = new Count(); pool.submit(c).get(); return c.count; }
}

class Early extends Thread {
    long result;

    @Override public void run() { result++; } // expect: race
    static long read() throws Exception { Early e = new Early(); e.start(); long r = e.result; e.join(); return r; }
}

class Timed extends Thread {
    long result;

    @Override public void run() { result++; } // expect: race
    static long read() throws Exception { Timed t = new Timed(); t.start(); t.join(10); return t.result; }
}

class Other extends Thread {
    long result;

    @Override public void run() { result++; } // expect: race
    static long read() throws Exception { Other a = new Other(), b = new Other(); a.start(); b.start(); a.join(); return b.result; }
}

class InArray extends Thread {
    long result;

    @Override public void run() { result++; } // expect: race
    static long read() {
        InArray[] all = new InArray[4];
        for (int i = 0; i < all.length; i++) { all[i] = new InArray(); all[i].start(); }
        long total = 0;
        for (InArray each : all) total += each.result;
        return total;
    }
}

class InList extends Thread {
    long result;

    @Override public void run() { result++; } // expect: race
    static long read() throws Exception {
        List<InList> all = new ArrayList<>();
        for (int i = 0; i < 4; i++) all.add(new InList());
        for (InList each : all) each.start();
        long total = 0;
        for (InList each : all) { each.join(10); total += each.result; }
        return total;
    }
}
