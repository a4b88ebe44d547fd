// run: verify
// Constraints on owners, and types that break them.
package where;

import safejvml.*;

@Owners("o") class Item { int n; }

@Owners(value = {"o", "a", "b"}, where = "b >= a")
class Linked { @Owned({"a", "b"}) Holder holder; }

@Owners({"o", "c"}) class Holder { @Owned("c") Item item; }

class Use {
    @Owners(value = {"p", "q"}, where = "q >= p")
    static @Owned({"p", "q"}) Holder wrap(@Owned("p") Item like, @Owned("q") Item item) { Holder h = new Holder(); h.item = item; return h; }

    @Owners({"p", "q"})
    static void unconstrained(@Owned("p") Item a, @Owned("q") Item b) { wrap(a, b); } // expect: owner-mismatch

    static void holds(@Owned("thisThread") Item a, @Owned("self") Item b) { wrap(a, b); }
    static void broken(@Owned("self") Item a, @Owned("thisThread") Item b) { wrap(a, b); } // expect: owner-mismatch
    static void made() { new @Owned({"thisThread", "thisThread", "self"}) Linked(); }
    static void madeWrong() { new @Owned({"thisThread", "self", "thisThread"}) Linked(); } // expect: owner-mismatch
    static void parameter(@Owned({"self", "thisThread"}) Holder h) { } // expect: owner-mismatch
    static @Owned({"self", "thisThread"}) Holder result() { return null; } // expect: owner-mismatch
}

@Owners("self")
class Outer {
    @Owned("this") Item part = new Item();

    synchronized void local() { Holder h = new Holder(); h.item = part; h.item.n++; }
    synchronized void wide() { Holder h = new @Owned({"self", "this"}) Holder(); } // expect: owner-mismatch
}
