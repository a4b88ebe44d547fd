// The shapes that other libraries give to GuardedBy.
package org.checkerframework.checker.lock.qual;

import java.lang.annotation.*;
import java.util.List;

@Target(ElementType.TYPE_USE) @interface GuardedBy { String[] value() default {}; }

@interface Holding { String[] value(); }

class Visible {
    @Retention(RetentionPolicy.RUNTIME) @interface GuardedBy { String value(); }
}

class Twice {
    @Target({ElementType.FIELD, ElementType.TYPE_USE}) @interface GuardedBy { String value(); }
}

@interface NotGuardedBy { String value(); }

@interface Other { Class<?> type(); RetentionPolicy policy(); long[] numbers(); Visible.GuardedBy nested(); }

class Dialects {
    @GuardedBy({"a", "b"}) Object both;
    @GuardedBy("<self>") List<Object> self;
    @GuardedBy("lock") int[] array;
    @GuardedBy Object missing;
    List<@GuardedBy("lock") Object> elements;
    @Twice.GuardedBy("lock") Object twice;
    @NotGuardedBy("lock") int unrelated;

    @Other(type = int.class, policy = RetentionPolicy.CLASS, numbers = {1, 2}, nested = @Visible.GuardedBy("no"))
    @Visible.GuardedBy("this") int visible;

    @Holding({"a", "#1"}) void holding(@GuardedBy("no") Object x) { }
    @GuardedBy("lock") Object result() { return null; }
    @GuardedBy("<self>") Object selfResult() { return null; }
}
