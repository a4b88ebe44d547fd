package safejvml;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * The field is written, or the method called, only within an interval. The field may also be read after it.
 *
 * <pre>
 * &#64;During("init") int port;
 * &#64;During("this") long result;    // in a subclass of Thread
 * </pre>
 *
 * <p>The interval {@code init} lasts from {@code new} until the object is shared, or an {@link After
 * After("init")} method is called. A thread's interval is its {@code run()} and the time before {@code start()};
 * it has ended once {@code join()} returns. A task's is the same, and has ended once {@code get()} returns on the
 * {@code Future} that it was submitted for.
 */
@Documented
@Retention(RetentionPolicy.CLASS)
@Target({ElementType.FIELD, ElementType.METHOD})
public @interface During {
    /**
     * The interval.
     *
     * @return {@code init}, or a {@linkplain safejvml lock expression} that denotes a {@code Thread}, or a
     *     {@code Runnable} or {@code Callable} of a class of your own
     */
    String value();
}
