package safejvml;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * The class, field or method is not checked. Every report counts these.
 *
 * <pre>
 * &#64;Trusted("a stale total is fine in a log line") long roughly() { return total; }
 * </pre>
 */
@Documented
@Retention(RetentionPolicy.CLASS)
@Target({ElementType.TYPE, ElementType.FIELD, ElementType.METHOD, ElementType.CONSTRUCTOR})
public @interface Trusted {
    /**
     * Why it is safe all the same.
     *
     * @return the reason, for people
     */
    String value();
}
