// run: verify
// Owners are renamed through fields, calls, supertypes and interfaces.
package substitution;

import safejvml.*;

@Owners("o") class Item { int n; }

@Owners({"o", "a", "b"})
class Pair {
    @Owned("a") Item left;
    @Owned("b") Item right;
    Item same;

    @Requires("this") void swap() { left = right; } // expect: owner-mismatch
    @Requires("this") @Owned("a") Item wrongSide() { return right; } // expect: owner-mismatch
    @Requires("this") Item byDefault() { return same; }
    @Requires("this") Item notByDefault() { return left; } // expect: owner-mismatch
    @Requires("this") void polymorphic(Item any) { same = any; } // expect: owner-mismatch
    @Requires("this") void sameOwner() { same.n++; } // expect: unguarded-access
    @Requires({"this", "a"}) void coversLeft() { left.n++; }
    @Requires({"this", "a"}) void notRight() { right.n++; } // expect: unguarded-access
}

@Owners({"o", "x", "y"})
class Flipped extends @Owned({"o", "y", "x"}) Pair {
    @Requires("this") void set(@Owned("y") Item i) { left = i; }
    @Requires("this") void setWrong(@Owned("x") Item i) { left = i; } // expect: owner-mismatch
}

@Owners({"o", "e"}) interface Source { @Requires("this") @Owned("e") Item get(); }

@Owners("o")
class SharedSource implements @Owned({"o", "self"}) Source {
    @Owned("self") Item item;

    @Requires("this") public @Owned("self") Item get() { return item; }
}

class Use {
    @Owners("p") static @Owned("p") Item either(boolean c, @Owned("p") Item a, @Owned("p") Item b) { return c ? a : b; }

    static void flip(@Owned({"thisThread", "thisThread", "self"}) Flipped f) { f.right.n++; }
    static void flipWrong(@Owned({"thisThread", "thisThread", "self"}) Flipped f) { f.left.n++; } // expect: unguarded-access
    static @Owned({"thisThread", "self", "thisThread"}) Pair up(@Owned({"thisThread", "thisThread", "self"}) Flipped f) { return f; }
    static @Owned({"thisThread", "thisThread", "self"}) Pair upWrong(@Owned({"thisThread", "thisThread", "self"}) Flipped f) { return f; } // expect: owner-mismatch
    static void down(@Owned({"thisThread", "self", "thisThread"}) Pair p) { ((Flipped) p).right.n++; }
    static void downWrong(@Owned({"thisThread", "self", "thisThread"}) Pair p) { ((Flipped) p).left.n++; } // expect: unguarded-access
    static void viaInterface(@Owned("thisThread") SharedSource s) { Source as = s; as.get().n++; } // expect: unguarded-access
    static void method(@Owned("thisThread") Item a) { either(true, a, new Item()).n++; }
    static void methodShared(@Owned("self") Item a, @Owned("self") Item b) { synchronized (a) { either(true, a, b).n++; } } // expect: unguarded-access
    static void methodMixed(@Owned("readonly") Item a, @Owned("self") Item b) { either(true, a, b); } // expect: owner-mismatch
    static void formalOfSelf(@Owned({"thisThread", "self", "self"}) Pair p) { p.coversLeft(); } // expect: missing-lock
    static void formalOfThread(@Owned({"thisThread", "thisThread", "self"}) Pair p) { p.coversLeft(); }

    static void join(boolean c, @Owned("thisThread") Item a, @Owned("self") Item b) { (c ? a : b).n++; } // expect: unguarded-access
    static void joinLocked(boolean c, @Owned("thisThread") Item a, @Owned("self") Item b) { Item i = c ? a : b; synchronized (i) { i.n++; } }
    static void loop(@Owned("thisThread") Item a, @Owned("self") Item b) {
        Item at = a;
        for (int i = 0; i < 2; i++) {
            at.n++; // expect: unguarded-access
            at = b;
        }
    }
    static void cast(@Owned("self") Item a) { Object o = a; ((Item) o).n++; } // expect: unguarded-access
    static void castLocal(@Owned("thisThread") Item a) { Object o = a; ((Item) o).n++; }
    static void castLies(@Owned("self") Item a) { Object o = a; ((@Owned("thisThread") Item) o).n++; } // expect: unguarded-access|owner-mismatch
    static void handler(@Owned("thisThread") Item a, @Owned("self") Item b, Runnable r) {
        Item at = b;
        try { r.run(); at = a; r.run(); } catch (RuntimeException e) { at.n++; } // expect: unguarded-access
    }
}
