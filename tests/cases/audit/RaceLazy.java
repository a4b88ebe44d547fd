// run: audit
// Values that are worked out on first use.
package racelazy;

class DoubleChecked {
    private static DoubleChecked instance;

    public static DoubleChecked get() {
        if (instance == null) // expect: race
            synchronized (DoubleChecked.class) { if (instance == null) instance = new DoubleChecked(); }
        return instance;
    }
}

class WithVolatile {
    private static volatile WithVolatile instance;

    public static WithVolatile get() {
        if (instance == null)
            synchronized (WithVolatile.class) { if (instance == null) instance = new WithVolatile(); }
        return instance;
    }
}

class BehindFlag {
    private volatile boolean ready;
    private Object value;

    public Object get() {
        if (!ready)
            synchronized (this) { if (!ready) { value = new Object(); ready = true; } }
        return value;
    }
}

class ReadAfterInit {
    private Object value;

    private synchronized void init() { if (value == null) value = new Object(); }
    public Object get() { init(); return value; }
}

class Forgetful {
    private Object value;

    private synchronized void init() { if (value == null) value = new Object(); }
    public synchronized void forget() { value = null; }
    public Object get() { init(); return value; } // expect: race
}

class CachedHash {
    private final String name = "n";
    private int hash, uses;

    public synchronized void use() { uses++; }

    @Override public int hashCode() {
        int h = hash;
        if (h == 0) hash = h = name.hashCode();
        return h;
    }
}
