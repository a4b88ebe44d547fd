package safejvml;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * The caller holds the lock that protects each of these objects.
 *
 * <pre>
 * &#64;Requires({"this", "read:#1"}) void copyFrom(Ledger other) { ... }
 * </pre>
 *
 * <p>That lock is the one of the object's root owner (see {@link Owners}), or the object's own if it has no declared
 * owner. The name of a formal owner covers all that it owns, and cannot be met by {@code self} or {@code world}.
 * An override cannot require more than the method that it overrides.
 */
@Documented
@Retention(RetentionPolicy.CLASS)
@Target({ElementType.METHOD, ElementType.CONSTRUCTOR})
public @interface Requires {
    /**
     * The objects. The prefix {@code read:} asks only for read mode.
     *
     * @return {@linkplain safejvml lock expressions} or names of formal owners
     */
    String[] value();
}
