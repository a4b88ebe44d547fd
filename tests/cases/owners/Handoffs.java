// run: verify --strict
// What crosses to another thread is shared, readonly, or given away.
package handoffs;

import java.util.*;
import java.util.concurrent.*;
import java.util.function.*;
import safejvml.*;

@Owners("o") class Buffer { int used; @Requires("this") void fill() { used++; } }
@Owners("thisThread") class Job implements Runnable { int done; public void run() { done++; } }
@Owners("o") class Polymorphic implements Runnable { public void run() { } void fork() { new Thread(this).start(); } } // expect: escape

class Base { void publish() { Use.anything = this; } }
@Owners("thisThread") class Derived extends Base { int n; @Override public int hashCode() { return n++; } }
interface Forks extends Runnable { default void fork() { new Thread(this).start(); } }
@Owners("thisThread") class Forked implements Forks { int n; public void run() { n++; } }
@Owners("thisThread") class Eager extends Thread {
    int n;
    Eager() { start(); n = 1; } // expect: escape
    @Override public void run() { n++; }
}

class Use {
    static volatile Object anything;
    static void async(Runnable r) { new Thread(r).start(); }
    static void now(Runnable r) { r.run(); }

    static void job(Executor e) { e.execute(new Job()); }
    static void jobs(Executor e) { for (int i = 0; i < 3; i++) e.execute(new Job()); }
    static void thread() { new Thread(new Job()).start(); }
    static void moved(Executor e) { Buffer b = new Buffer(); b.used = 1; e.execute(() -> b.used++); }
    static void frozen(Executor e, @Owned("readonly") Buffer b) { e.execute(() -> System.out.println(b.used)); }
    static void atOnce(@Owned("thisThread") Buffer b) { now(() -> b.used++); }
    static void joined() throws Exception { Thread t = new Thread(new Job()); t.start(); t.join(); }

    static void twice(Executor e) { Job j = new Job(); e.execute(j); e.execute(j); } // expect: escape
    static void looped(Executor e) { Job j = new Job(); for (int i = 0; i < 3; i++) e.execute(j); } // expect: escape
    static void used(Executor e) { Job j = new Job(); e.execute(j); j.run(); } // expect: escape
    static void wrapped() { Job j = new Job(); Thread t = new Thread(j); t.start(); j.run(); } // expect: escape
    static void runToo() { Thread t = new Thread(new Job()); t.start(); t.run(); } // expect: escape|undeclared
    static void sharedThread(Executor e) { Thread t = new Thread(new Job()); e.execute(t); e.execute(t); } // expect: escape
    static void lambdaTwice(Executor e) { Buffer b = new Buffer(); Runnable r = () -> b.used++; e.execute(r); e.execute(r); } // expect: escape|unguarded-access
    static void lambdaLoop(Executor e) { Buffer b = new Buffer(); for (int i = 0; i < 3; i++) e.execute(() -> b.used++); } // expect: escape|unguarded-access
    static void usedInLoop(Executor e) { Buffer b = new Buffer(); e.execute(() -> b.used++); while (true) b.used--; } // expect: escape|unguarded-access
    static void anonymous(Executor e, @Owned("thisThread") Buffer b) { e.execute(new Runnable() { public void run() { b.used++; } }); } // expect: escape
    static void reference(Executor e, @Owned("thisThread") Buffer b) { e.execute(b::fill); } // expect: escape
    static void helper(@Owned("thisThread") Buffer b) { async(() -> b.used++); } // expect: escape
    static void nested(@Owned("thisThread") Buffer b) { Runnable r = () -> b.used++; async(() -> r.run()); } // expect: escape
    static void local(@Owned("thisThread") Buffer b) { class L implements Runnable { public void run() { b.used++; } } async(new L()); } // expect: escape|undeclared
    static void inherited() { new Derived().publish(); } // expect: escape
    static void byDefault() { Forked f = new Forked(); f.fork(); f.n++; } // expect: escape
    static void stored(Job j) { anything = j; } // expect: escape
    static void future(Job j) { CompletableFuture.runAsync(j); } // expect: escape
    static void all(ExecutorService e, @Owned("thisThread") Buffer b) throws Exception { List<Callable<Integer>> l = new ArrayList<>(); l.add(() -> b.used++); e.invokeAll(l); } // expect: escape
    static void periodic(ScheduledExecutorService e, Job j) { e.scheduleAtFixedRate(j, 1, 1, TimeUnit.SECONDS); } // expect: escape
    static void parallel(@Owned("readonly") List<String> in) { List<String> out = new ArrayList<>(); in.parallelStream().forEach(out::add); } // expect: escape|missing-lock|readonly-write
    static void parallelCount(@Owned("readonly") List<String> in) { int[] n = {0}; in.stream().parallel().forEach(s -> n[0]++); } // expect: escape|unguarded-access|readonly-write
    static void array(Executor e) { int[] n = {0}; e.execute(() -> n[0]++); n[0]++; } // expect: escape|unguarded-access
    static void builder(Executor e) { StringBuilder s = new StringBuilder(); e.execute(() -> s.append(1)); s.append(2); } // expect: escape|missing-lock
    static void inList(Executor e) { Buffer b = new Buffer(); List<Buffer> l = new ArrayList<>(); l.add(b); e.execute(() -> l.get(0).used++); b.used++; } // expect: escape|unguarded-access
    static void result(ExecutorService e, @Owned("thisThread") Buffer b) { e.submit(() -> { }, b); } // expect: escape
    static void hook(Job j) { Runtime.getRuntime().addShutdownHook(new Thread(j)); } // expect: escape
    static void held(Executor e, @Owned("self") Buffer b) { synchronized (b) { e.execute(() -> b.used++); } } // expect: unguarded-access
    @Requires("#2") static void required(Executor e, Buffer b) { e.execute(() -> b.used++); } // expect: escape|unguarded-access
}
