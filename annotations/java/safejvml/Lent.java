package safejvml;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * The method does not keep this parameter or receiver: once it returns, no new reference to the object is left.
 * So a caller may pass a {@code unique} object without giving it away.
 *
 * <pre>
 * static int checksum(&#64;Lent Message message) { ... }
 * int size(&#64;Lent Message this) { ... }
 * </pre>
 */
@Documented
@Retention(RetentionPolicy.CLASS)
@Target(ElementType.TYPE_USE)
public @interface Lent {}
