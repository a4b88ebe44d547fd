// GuardedBy as an array, as a type annotation and from other libraries.
// classpath: jsr305 error_prone_annotations
package moredialects;

import java.util.*;
import safejvml.*;

class Checker {
    @java.lang.annotation.Target(java.lang.annotation.ElementType.TYPE_USE) @interface GuardedBy { String[] value() default {}; }

    @GuardedBy("this") int typed;
    @GuardedBy({}) int free;
    final @GuardedBy("<self>") List<String> names = new ArrayList<>();

    synchronized void good() { typed++; synchronized (names) { names.clear(); } }
    void unguarded() { free++; }
    void bad() { typed++; } // expect: unguarded-access
    void badSelf() { names.clear(); } // expect: missing-lock
}

class Libraries {
    @javax.annotation.concurrent.GuardedBy("this") int jsr;
    @com.google.errorprone.annotations.concurrent.GuardedBy("this") int errorProne;

    synchronized void good() { jsr += errorProne; }
    void badJsr() { jsr++; } // expect: unguarded-access
    void badErrorProne() { errorProne++; } // expect: unguarded-access
}
