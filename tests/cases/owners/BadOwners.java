// run: verify
// Owners that name nothing, or cannot be. Each is reported with the way to mend it.
package badowners;

// says: did you mean 'itemOwner'?
// says: did you mean 'thisThread'?
// says: did you mean 'lock'?
// says: the owner 'moving' can change
// says: Pair takes 2 owners, but is given 1
// says: a static member cannot use its class's formals
// says: only an object's first owner can be 'unique'
// says: a volatile field cannot be unique
// says: 'unique' cannot be a class's owner
// says: not of the form 'a >= b'
// says: it does not say what 'second' of Pair is
// says: a static field cannot hold something
// says: an object that other threads may have cannot hold something
// says: every Fixed is
// says: names the formal 'twice' twice
// says: only a class's first owner can be 'self'
// expect-somewhere: bad-declaration
// expect-somewhere: owner-mismatch
import safejvml.*;

@Owners("o") class Item { }
@Owners({"o", "second"}) class Pair { }
@Owners("self") class Fixed { }

@Owners({"o", "itemOwner"})
class Names {
    final Object lock = new Object();
    Object moving = new Object();
    @Owned("itemOwnr") Item formal;
    @Owned("thisThraed") Item reserved;
    @Owned("lokc") Item field;
    @Owned("moving") Item changing;
    @Owned("o") Pair few;
    @Owned({"o", "unique"}) Pair second;
    static @Owned("itemOwner") Item inStatic;
    static @Owned("thisThread") Item localStatic;
    @Owned("thisThread") Item local;
    @Owned("readonly") Fixed fixed;
    volatile @Owned("unique") Item taken;

    @Requires("this") void move() { moving = new Object(); }
}

@Owners("unique") class Unique { }
@Owners(value = {"a", "b"}, where = "a > b") class Constraint { }
@Owners("o") class Silent extends Pair { }
@Owners({"twice", "twice"}) class Twice { }
@Owners({"o", "self"}) class Late { }
