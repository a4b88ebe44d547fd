/* All that one class file declares, by either carrier, as one stamp for each of its members and for itself.
 */
#ifndef ANNOTATIONS_CLASS_STAMPS_H
#define ANNOTATIONS_CLASS_STAMPS_H

#include "annotations/stamp.h"

/* In the file's order: fields, methods, and last the class. */
typedef VEC(Stamp) Stamps;

/* Annotations may have been stripped since the class was stamped, all or some. Those that are left must say
 * what the attribute recorded; where they do not, they prevail and the stamp is stale. False, with `why` set,
 * if either carrier is damaged. */
bool stamps_read(Arena *arena, Names *names, const ClassFile *file, Stamps *stamps, Malformed *why);

/* What the annotations of a class say or said. A stale stamp is a fault. */
bool declarations_read(Arena *arena, Names *names, const ClassFile *file, Annotated *result, Malformed *why);

/* What spec files said when it was stamped: NULL if nothing, or if declarations_read would refuse it. */
const ClassDecl *stamped_spec(Arena *arena, Names *names, const ClassFile *file);

#endif
