package safejvml;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Declares the formal owner parameters of a class or method. {@link Owned} supplies the actual ones.
 *
 * <pre>
 * &#64;Owners(value = {"owner", "itemOwner"}, where = "itemOwner &gt;= owner")
 * class Pile {
 *     &#64;Owned("itemOwner") Item top;
 * }
 * </pre>
 *
 * <p>A class's first parameter owns {@code this}. Following owners upwards leads to the <em>root owner</em>, whose
 * lock protects the object's changeable, non-volatile fields. The class object protects the static ones.
 */
@Documented
@Retention(RetentionPolicy.CLASS)
@Target({ElementType.TYPE, ElementType.METHOD, ElementType.CONSTRUCTOR})
public @interface Owners {
    /**
     * The parameters. A class's first may instead be a constant: {@code self}, {@code thisThread} or
     * {@code world:LEVEL}.
     *
     * @return their names
     */
    String[] value();

    /**
     * What the actual owners must satisfy. {@code "b >= a"} says that b is a, or owns it directly or indirectly.
     *
     * @return the constraints
     */
    String[] where() default {};
}
