// run: verify --strict
// The programs that the PRFJ paper shows a naive system to accept, each with a race.
package prfj;

import safejvml.*;

@Owners("o") class Cell implements Runnable { int n; public void run() { } }

class Figure4 {
    @Owners("thisThread") static class Task extends Thread { int n; @Override public void run() { n++; } }

    static void alias(@Owned("unique") Task y) { Task x = y, z = x; z.start(); x.n = 1; } // expect: escape
    static void borrowed(@Lent @Owned("unique") Task y) { y.start(); } // expect: escape
}

class Figure5 {
    @Owners("self") static class Locked { @Owned("unique") Cell f; synchronized void run() { f.n++; } }
    @Owners("o") static class Open { @Owned("unique") Cell f; void run() { f.n++; } } // expect: unguarded-access

    static void frozen(@Owned("readonly") Open x) { x.f.n++; } // expect: readonly-write|unguarded-access|escape|owner-mismatch
    @Owners("o") static class Final { final @Owned("unique") Cell f = new Cell(); }
    static void frozenFinal(@Owned("readonly") Final x) { x.f.n++; } // expect: readonly-write|unguarded-access|escape|owner-mismatch
    static void frozenTaken(@Owned("readonly") Open x) { Cell c = x.f; x.f = null; c.n++; } // expect: readonly-write
}

class Figure9 {
    @Owners("thisThread") static class D { int n; }
    @Owners("thisThread") static class C extends Thread {
        D f = new D();
        C() { }
        C(D given) { f = given; }
        D f() { return f; }
        @Override public void run() { f.n++; }
    }

    static void fine() { C c = new C(); c.f.n = 1; c.start(); }
    static void field() { C c = new C(); D d = c.f; c.start(); d.n++; } // expect: escape
    static void getter() { C c = new C(); D d = c.f(); c.start(); d.n++; } // expect: escape
    static void argument() { D d = new D(); new C(d).start(); d.n++; } // expect: escape
    static void parameter(D d) { new C(d).start(); } // expect: escape
    static void both() { D d = new D(); new C(d).start(); new C(d).start(); } // expect: escape
}

class Figure10 {
    @Owners("self") static class C extends Thread {
        @Owned("unique") Cell f = new Cell();
        @Override public void run() { synchronized (this) { f.n++; } }
    }

    @Requires("#2") static void m(C x, @Lent Cell y) { x.start(); y.n++; }
    static void locked(C c) { synchronized (c) { m(c, c.f); } }
    static void released(C c) { Cell y; synchronized (c) { y = c.f; } m(c, y); } // expect: escape|missing-lock
}

class Figure11 {
    static void fork(@Owned("self") Cell t) { new Thread(() -> { synchronized (t) { t.n++; } }).start(); }
    static void alias(@Owned("unique") Cell y) { Cell x = y; fork(y); x.n++; } // expect: escape
    static void fresh() { Cell y = new Cell(), x = y; fork(y); x.n++; } // expect: unguarded-access|escape
    static void before() { Cell y = new Cell(); y.n++; fork(y); }
}
