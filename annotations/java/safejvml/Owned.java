package safejvml;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Gives the actual owners of a type, one for each of its class's {@link Owners}.
 *
 * <pre>
 * &#64;Owned({"this", "itemOwner"}) Cell top;
 * int &#64;Owned("this") [] counts;        // the array's owner
 * List&lt;&#64;Owned("self") Account&gt; all;    // the elements' owner
 * </pre>
 *
 * <p>An owner is one of these:
 * <ul>
 * <li>a formal owner of the enclosing class or method;
 * <li>{@code this}: the object is encapsulated in this one;
 * <li>a {@linkplain safejvml lock expression};
 * <li>{@code self}: the object is shared, and its own lock protects it;
 * <li>{@code world:LEVEL}: the same, with a declared {@link LockLevel};
 * <li>{@code thisThread}: only one thread ever reaches it;
 * <li>{@code unique}: there is only one reference to it;
 * <li>{@code readonly}: nobody writes it any more.
 * </ul>
 *
 * <p>A primitive type has no owner.
 */
@Documented
@Retention(RetentionPolicy.CLASS)
@Target(ElementType.TYPE_USE)
public @interface Owned {
    /**
     * The owners. The first owns the object.
     *
     * @return one or more owners
     */
    String[] value();
}
