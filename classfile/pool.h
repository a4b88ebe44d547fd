/* Reading the constant pool (JVMS 4.4), for the class parser alone. A Utf8 is interned only when something
 * uses it as a name, and is checked once for each form in which it is used. */
#ifndef CLASSFILE_POOL_H
#define CLASSFILE_POOL_H

#include "classfile/reader.h"

/* The first major version with each feature. */
enum { MAJOR_JAVA_1_4 = 48, MAJOR_JAVA_5, MAJOR_JAVA_7 = 51, MAJOR_JAVA_9 = 53, MAJOR_JAVA_11 = 55 };

typedef struct {
    Reader in;
    ClassFile *file;
    Arena *arena;
    Names *names;
} Parser;

typedef enum {
    FORM_ANY,
    FORM_CLASS_NAME,
    FORM_FIELD_NAME,
    FORM_METHOD_NAME,
    FORM_FIELD_DESCRIPTOR,
    FORM_METHOD_DESCRIPTOR,
} NameForm;

/* Checks all but the bootstrap indices, whose table comes at the end of the file. */
void read_pool(Parser *parser);
void check_bootstrap_indices(const Parser *parser);

/* Reads the pool index of a Utf8. */
Name read_name(Parser *parser, NameForm form);

#endif
