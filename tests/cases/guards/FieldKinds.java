// Guards on static, final and volatile fields, and on the object in a field.
package fieldkinds;

import java.util.*;
import safejvml.*;

class Fields {
    @GuardedBy("Fields.class") static int instances = 1;
    @GuardedBy("this") volatile int state;
    @GuardedBy("this") final StringBuilder log = new StringBuilder();
    @GuardedBy("itself") final List<String> names = new ArrayList<>();
    @GuardedBy("itself") static final int[] COUNTS = new int[4];
    @GuardedBy("this") long wide;

    static { instances++; COUNTS[0] = 1; }
    Fields() { names.add(""); log.append(""); }

    static synchronized void count() { instances++; }
    void countInBlock() { synchronized (Fields.class) { instances++; } }
    synchronized void change() { state++; wide <<= 1; log.append(wide); }
    void name(String name) { synchronized (names) { names.add(name); for (String s : names) s.length(); } }
    boolean isSame(Object o) { return names == o; }
    static void tally() { synchronized (COUNTS) { COUNTS[1]++; } }

    Fields(int n) { instances++; } // expect: unguarded-access
    synchronized void instanceLock() { instances++; } // expect: unguarded-access
    void runtimeClass() { synchronized (getClass()) { instances++; } } // expect: unguarded-access
    int readVolatile() { return state; } // expect: unguarded-access
    void append() { log.append(""); } // expect: unguarded-access
    synchronized void wrongLock() { names.clear(); } // expect: missing-lock
    void iterateOutside() {
        Iterator<String> i; synchronized (names) { i = names.iterator(); } i.next(); // expect: missing-lock
    }
    List<String> copy() { return new ArrayList<>(names); } // expect: missing-lock
    static int peek() { return COUNTS[0]; } // expect: unguarded-access
}

class Subclass extends Fields {
    static { instances = 2; } // expect: unguarded-access
    static synchronized void ownClass() { instances++; } // expect: unguarded-access
}
