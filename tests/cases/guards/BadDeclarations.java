// A guard must name one object, for good. Fields have no line, so the report is searched for their names.
// expect-somewhere: bad-declaration
// says: Bad.byChangeable
// says: Bad.byVolatile
// says: Bad.byPrimitive
// says: Bad.staticByThis
// says: Bad.staticByInstance
// says: Bad.byFreshObject
// says: Bad.byParameter
// says: Bad.byStranger
// says: Bad.byNonsense
// says: Bad.primitiveByItself
// says: Bad.pastLastParameter
package baddeclarations;

import safejvml.*;

class Bad {
    private Object changeable = new Object();
    volatile Object current = new Object();
    final Object lock = new Object();
    final int number = 1;
    void change() { changeable = new Object(); }
    Object fresh() { return new Object(); }

    @GuardedBy("changeable") int byChangeable;
    @GuardedBy("current") int byVolatile;
    @GuardedBy("number") int byPrimitive;
    @GuardedBy("this") static int staticByThis;
    @GuardedBy("lock") static int staticByInstance;
    @GuardedBy("fresh()") int byFreshObject;
    @GuardedBy("#1") int byParameter;
    @GuardedBy("String.this") int byStranger;
    @GuardedBy("lock or this") int byNonsense;
    @GuardedBy("itself") int primitiveByItself;
    @Requires("#2") void pastLastParameter(Object o) { }
}
