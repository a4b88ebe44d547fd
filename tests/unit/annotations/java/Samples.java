// What compiled_annotations_test.c reads, as javac and as ecj compile it.
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import safejvml.*;

@Owners(value = {"owner", " item "}, where = "item>=owner")
@LockLevel(name = "high")
@LockLevel(name = "low", below = {"high", "Other.x"}, above = "floor")
@Trusted("old code")
abstract class Everything extends @Owned("owner") ArrayList<@Owned("item") Object>
        implements Cloneable, @Owned("owner") Runnable {
    @Deprecated int plain;
    @GuardedBy({"this", "lock"}) @During("init") @Trusted("why") int count;
    @Owned("this") Map<String, ? extends List<@Owned("self") Object>> table;
    int @Owned("this") [] @Owned("item") [] grid;
    @Level("low") @Owned("item") Everything peer;

    @Requires("#1") @Owned("unique") Everything(@Owned("item") Object first) { }

    @Owners(value = {"a", "b"}, where = "b >= a") @Requires({"this", "read:#2"}) @Locks("low") @GuardedBy("lock")
    abstract @Owned("b") Object copy(@NoWrite Everything this, long n, @Lent @NoWrite @Owned("a") Object from);

    @Locks({}) @During("this") @After("init") @Trusted("why") abstract void fill(@Lent int[] values);
}

@Level("Everything.low") @Owners("item") @LockLevel(name = "only") class Levelled { }

class Undeclared {
    @Deprecated @GuardedBy({}) int none;
    Object local() { @Owned("self") Object result = this; return result; }
}

class Hidden {
    class Member {
        Member(@Owned("outer") Hidden Hidden.this, @Owned("#2") Object x, Hidden y) { }
    }

    static class Nested {
        @Requires("read:#1.lock") Nested(@Owned("o") Hidden x) { }
    }

    enum Choice {
        ONE(null);

        @Requires("read:#1.lock") Choice(@Owned("o") Object x) { }
    }

    Object inInstanceMethod(int captured) {
        class Local {
            Local(@Owned("o") Hidden x) { System.out.println(captured); }
        }
        return new Local(null);
    }

    static Object inStaticMethod(Hidden captured) {
        class StaticLocal {
            StaticLocal(@Owned("o") Hidden x) { System.out.println(captured); }
        }
        return new StaticLocal(null);
    }
}

class Lambda {
    Function<Object, Object> make(long captured) { return (@Owned("o") Object x) -> captured; }
}

class InCode {
    Object list() { return new @Owned("self") ArrayList<@Level("l") Object>(); }
    Object array(int n) { return new int @Owned("this") [n + 1]; }
    Object grid(int n) { return new @Owned("cell") String @Owned("this") [n + 1][n]; }
    Object cast(Object x) { return (@Owned("self") List<?>) x; }
}

@Level("l") @Owners("self") class TwoFirstOwners { }

@Owned("self") class OwnedClass { }

class Senseless {
    @Owned("o") int number;
    @Owned("o") int[] numbers;
    @Lent Object kept;
    @Owned({}) Object nobody;

    void primitive(@NoWrite int n) { }
    @Owners(value = "a", where = "a <= b") void backwards() { }
    Object elements() { return new @Owned("o") int[1]; }
}
