package safejvml;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * The method does not write this parameter or receiver. So a caller may pass a {@code readonly} object.
 *
 * <pre>
 * static int checksum(&#64;NoWrite Message message) { ... }
 * int size(&#64;NoWrite Message this) { ... }
 * </pre>
 */
@Documented
@Retention(RetentionPolicy.CLASS)
@Target(ElementType.TYPE_USE)
public @interface NoWrite {}
