package safejvml;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Repeatable;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Declares a lock level and its place in the order. A thread that holds locks may acquire only locks of levels
 * below all of theirs, and the order must have no cycle.
 *
 * <pre>
 * &#64;LockLevel(name = "ledger")
 * &#64;LockLevel(name = "account", below = "ledger")
 * class Bank { ... }
 * </pre>
 *
 * <p>The level is {@code account} inside {@code Bank}, and {@code Bank.account} elsewhere. {@link Level} puts a
 * lock on a level.
 */
@Documented
@Repeatable(LockLevels.class)
@Retention(RetentionPolicy.CLASS)
@Target(ElementType.TYPE)
public @interface LockLevel {
    /**
     * The level's name within its class.
     *
     * @return an identifier
     */
    String name();

    /**
     * The levels that this one is below: their locks are taken first.
     *
     * @return names of levels
     */
    String[] below() default {};

    /**
     * The levels that this one is above: their locks are taken later.
     *
     * @return names of levels
     */
    String[] above() default {};
}
