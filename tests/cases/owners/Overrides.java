// run: verify --strict
// An override or a lambda keeps the owners, @Lent and @NoWrite of its parent.
package overrides;

import safejvml.*;

@Owners("o") class Item { int n; }

interface Sink { void accept(@Owned("self") Item i); }
interface Maker { @Owned("thisThread") Item make(); }
interface Looker { @Requires("#1") int look(@Lent @NoWrite Item i); }
interface Borrower { void use(@Lent @Owned("self") Item i); }
interface Taker { void take(@Owned("unique") Item i); }
interface Fresh { @Owned("unique") Item get(); }

class Same implements Sink { public void accept(@Owned("self") Item i) { synchronized (i) { i.n++; } } }
class Wider implements Sink { public void accept(Item i) { } }
class Narrower implements Sink { public void accept(@Owned("thisThread") Item i) { i.n++; } } // expect: bad-override
class Demands implements Sink { @Requires("#1") public void accept(@Owned("self") Item i) { i.n++; } } // expect: bad-override
class Grabs implements Sink { public void accept(@Owned("unique") Item i) { i.n++; } } // expect: bad-override
class Shares implements Maker { public @Owned("self") Item make() { return Use.kept; } } // expect: bad-override
class Stale implements Fresh { public @Owned("self") Item get() { return Use.kept; } } // expect: bad-override
class Keeps implements Borrower { public void use(@Owned("self") Item i) { Use.kept = i; } } // expect: bad-override
class Writes implements Looker { @Requires("#1") public int look(@Lent Item i) { return i.n++; } } // expect: bad-override
@Owners("o") class Task implements Runnable { int n; @Requires("this") public void run() { n++; } } // expect: bad-override
@Owners("o") class Shown { int n; @Override public String toString() { return "" + n; } } // expect: unguarded-access

class Use {
    static volatile @Owned("self") Item kept;

    @Requires("#1") static void bump(Item i) { i.n++; }
    static void local(@Owned("thisThread") Item i) { i.n++; }
    @Requires("#1") static int change(Item i) { return i.n++; }
    static void keep(@Owned("self") Item i) { kept = i; }

    static Sink sink() { return i -> { synchronized (i) { i.n++; } }; }
    static Looker looker() { return i -> i.n; }
    static Taker taker() { return i -> i.n++; }
    static Fresh fresh() { return Item::new; }
    static Maker maker() { return () -> new Item(); }

    static Sink unlocked() { return i -> i.n++; } // expect: unguarded-access
    static Sink byReference() { return Use::bump; } // expect: missing-lock
    static Sink toLocal() { return Use::local; } // expect: owner-mismatch
    static Maker shared() { return () -> kept; } // expect: owner-mismatch
    static Fresh sameEachTime() { Item i = new Item(); return () -> i; } // expect: escape|owner-mismatch
    static Looker writes() { return i -> i.n++; } // expect: readonly-write|bad-override
    static Looker writesByReference() { return Use::change; } // expect: readonly-write|bad-override|missing-lock
    static Borrower keeps() { return i -> kept = i; } // expect: escape|bad-override
    static Borrower keepsByReference() { return Use::keep; } // expect: escape|bad-override

    @Requires("#1") static void indirect(@NoWrite Item i) { bump(i); } // expect: readonly-write
    static void frozen(@Owned("readonly") Item i) { bump(i); } // expect: readonly-write
    static void lentOn(@Lent @Owned("self") Item i) { keep(i); } // expect: escape
    static @Owned("self") Item lentBack(@Lent @Owned("self") Item i) { return i; } // expect: escape
    static void lentToThread(@Lent @Owned("self") Item i) { new Thread(() -> keep(i)).start(); } // expect: escape
}
