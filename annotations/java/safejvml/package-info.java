/**
 * Declarations of a locking discipline, which safejvml checks in compiled classes. They stay in class files, and
 * nothing needs this package at run time.
 *
 * <p>{@code safejvml verify} checks them all, except {@link safejvml.After}, and {@link safejvml.During} with any
 * interval but {@code init}.
 *
 * <p>A <em>lock expression</em> is one of these:
 * <ul>
 * <li>{@code this}, {@code Outer.this} or {@code C.class};
 * <li>{@code itself}: the object in the annotated field;
 * <li>{@code #1}: the first parameter, which may also be named where the class file has its name;
 * <li>a static or instance field;
 * <li>a path of fields and of accessors without arguments, such as {@code this.table.lock()}.
 * </ul>
 *
 * <p>A bare word is first a reserved word ({@code self}, {@code unique}, {@code init} and the like), then a formal
 * owner, then (in {@link safejvml.Locks}) a level, then a parameter, then a field. {@code this.x} is always the
 * field.
 */
package safejvml;
