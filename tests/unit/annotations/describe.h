/* Declarations as one line of text, in which nothing but origins is left out, so that tests compare strings.
 */
#ifndef TESTS_UNIT_ANNOTATIONS_DESCRIBE_H
#define TESTS_UNIT_ANNOTATIONS_DESCRIBE_H

#include "annotations/java_annotations.h"
#include "annotations/spec.h"

const char *describe_type(const TypeDecl *type);
const char *describe_class(const ClassDecl *decl); /* "nothing" for NULL */
const char *describe_faults(const Annotated *annotated);

/* A spec file's classes, one a line; or its errors, as `LINE:COLUMN: message` lines. */
const char *describe_spec(const char *bytes, size_t length);

/* Fails the test if the text has errors. */
ClassDecls parsed_spec(const char *text);

#endif
