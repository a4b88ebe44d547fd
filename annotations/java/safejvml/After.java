package safejvml;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * The method is called only once an interval has ended. See {@link During}.
 *
 * <pre>
 * &#64;After("this") long result() { return result; }
 * </pre>
 *
 * <p>Calling an {@code After("init")} method is itself what ends {@code init}.
 */
@Documented
@Retention(RetentionPolicy.CLASS)
@Target(ElementType.METHOD)
public @interface After {
    /**
     * The interval.
     *
     * @return {@code init}, or a {@linkplain safejvml lock expression} that denotes a {@code Thread}, or a
     *     {@code Runnable} or {@code Callable} of a class of your own
     */
    String value();
}
