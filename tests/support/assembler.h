/* Assembles class files for tests, bytecode that no compiler emits included. A mistake in the text fails the
 * test; nothing else is checked, so ill-formed classes can be made too.
 *
 *     Assembly *class = assemble_class("T", "java/lang/Object");
 *     assemble_field(class, 0, "n", "I");
 *     assemble_annotation(class, "Lsafejvml/GuardedBy;", "this");
 *     assemble_method(class, ACC_PUBLIC, "spin", "()V",
 *                     "aload_0; monitorenter; top: aload_0; getfield T.n I; ifeq top; return");
 *     const char *path = assembled_file(class);
 *
 * In a body, semicolons and white space both just separate words. Every mnemonic is known, with operands:
 *
 *     aload 4    iinc 4 -1    wide aload 4         `wide` is also implied by a large operand
 *     bipush -3    goto LABEL    newarray I    new a/B    multianewarray [[I 2
 *     getfield a/B.name La/C;                      a descriptor's last semicolon may end the statement
 *     invokevirtual a/B.name (I)V                  the other calls alike
 *     invokedynamic run ()Ljava/lang/Runnable; ()V invokestatic T.body ()V
 *                                                  a lambda: name, captures, interface method's type, target
 *     tableswitch LOW LABEL... default LABEL       lookupswitch KEY LABEL... default LABEL
 *     ldc 7    ldc 0.5    ldc "text"    ldc a/B    ldc (I)V    ldc handle getstatic a/B.name I
 *     ldc dynamic MAX_VALUE I                      a dynamic constant; ldc2_w makes longs and doubles
 *
 * and these statements:
 *
 *     LABEL:                          catch FROM UNTIL HANDLER a/Exception    or `any` for the type
 *     line 12                         what follows is on this line
 *     local 1 name I                  names a local throughout the method
 *     stack 2    locals 3             max_stack, else 32; max_locals, else what the method uses
 *     byte 255                        a raw byte of code
 */
#ifndef TESTS_SUPPORT_ASSEMBLER_H
#define TESTS_SUPPORT_ASSEMBLER_H

#include "classfile/classfile.h"

typedef struct Assembly Assembly;

/* A public class in the fixture's arena, with source file `NAME.java`. `super_name` may be NULL. */
Assembly *assemble_class(const char *name, const char *super_name);
void assemble_access(Assembly *class, uint16_t access);
void assemble_interface(Assembly *class, const char *name);

/* Otherwise it is 49, which allows jsr and needs no StackMapTable, or the first that has all the constants.
 */
void assemble_version(Assembly *class, uint16_t major);

void assemble_field(Assembly *class, uint16_t access, const char *name, const char *descriptor);

/* A NULL body makes a method without code. */
void assemble_method(Assembly *class, uint16_t access, const char *name, const char *descriptor,
                     const char *body);

/* These two go on the latest field or method, or on the class while it has none. An annotation has class
 * retention, and one string `value` unless that is NULL. */
void assemble_annotation(Assembly *class, const char *descriptor, const char *value);
void assemble_attribute(Assembly *class, const char *name, const void *contents, size_t size);

/* Pool indices, for the contents of attributes. */
uint16_t assemble_utf8(Assembly *class, const char *text);
uint16_t assemble_class_constant(Assembly *class, const char *name);

/* The results. More may be added to a class afterwards. */
uint8_t *assembled_bytes(Assembly *class, size_t *size);
const ClassFile *assembled_class(Assembly *class); /* fails the test if the parser refuses it */
const char *assembled_file(Assembly *class);       /* written to the fixture's folder as `a.b.C.class` */

#endif
