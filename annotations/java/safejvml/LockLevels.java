package safejvml;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Holds repeated {@link LockLevel} annotations. The compiler writes it for you.
 */
@Documented
@Retention(RetentionPolicy.CLASS)
@Target(ElementType.TYPE)
public @interface LockLevels {
    /**
     * The repeated annotations.
     *
     * @return the levels
     */
    LockLevel[] value();
}
