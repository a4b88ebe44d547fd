package safejvml;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * The field is touched, or the method called, only while a lock is held.
 *
 * <pre>
 * &#64;GuardedBy("this") long total;
 * &#64;GuardedBy("lock") void flush() { ... }
 * </pre>
 *
 * <p>A {@code Lock}, {@code ReadWriteLock} or {@code StampedLock} is held through its methods, and a write needs
 * its write mode. Any other object is held through its monitor. A guard on a final field is enforced too; with
 * {@code "itself"}, loading the field is free and using its object is not.
 *
 * <p>Every annotation named {@code GuardedBy} means the same to safejvml, whatever its package.
 */
@Documented
@Retention(RetentionPolicy.CLASS)
@Target({ElementType.FIELD, ElementType.METHOD})
public @interface GuardedBy {
    /**
     * The locks, all of which must be held.
     *
     * @return {@linkplain safejvml lock expressions}
     */
    String[] value();
}
