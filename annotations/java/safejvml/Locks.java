package safejvml;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * The method, with all that it calls, acquires only these locks, or locks at or below these levels.
 *
 * <pre>
 * &#64;Locks("account") void deposit(long amount) { ... }
 * &#64;Locks({}) long estimate() { ... }    // acquires none
 * </pre>
 *
 * <p>Without this annotation, the clause is inferred from the method's body and its overriders.
 */
@Documented
@Retention(RetentionPolicy.CLASS)
@Target({ElementType.METHOD, ElementType.CONSTRUCTOR})
public @interface Locks {
    /**
     * What may be acquired.
     *
     * @return names of {@linkplain LockLevel levels}, or {@linkplain safejvml lock expressions}
     */
    String[] value();
}
