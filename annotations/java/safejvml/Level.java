package safejvml;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Puts the locks of a class's instances, or of one use of a type, on a {@link LockLevel}. It is short for the
 * first owner {@code world:LEVEL}, so any {@link Owners} or {@link Owned} beside it lists only the other owners.
 *
 * <pre>
 * &#64;Level("Bank.account") class Account { ... }
 *
 * final &#64;Level("ledger") Object ledger = new Object();
 * </pre>
 */
@Documented
@Retention(RetentionPolicy.CLASS)
@Target({ElementType.TYPE, ElementType.TYPE_USE})
public @interface Level {
    /**
     * The level.
     *
     * @return {@code Class.name}, or {@code name} inside the class that declares it
     */
    String value();
}
