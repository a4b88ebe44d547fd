/* Objects that travel. A `Part` has an integer, a `next` part, and one owner, which decides how it is used.
 * Owners are given as they are written: "self", "thisThread", "readonly" and so on. The empty one stands for
 * a missing declaration. */
#ifndef TESTS_SOUNDNESS_GENERATOR_PARTS_H
#define TESTS_SOUNDNESS_GENERATOR_PARTS_H

#include "tests/soundness/generator/source.h"

typedef struct {
    const char *variable, *owner;
    bool has_next; /* and that is where it is used */
} Part;

static inline bool is_owned_by(Part part, const char *owner) {
    return strcmp(part.owner, owner) == 0;
}

/* parts.c */

void declare_parts(Generator *generator);
void declare_box(Generator *generator);
/* The annotation, with a space after it. */
const char *owned(Generator *generator, const char *owner);
/* A part whose owner is left to be inferred. */
Part new_part(Code code, const char *owner, bool has_next);
/* One whose owner is declared from the start. */
Part declared_part(Code code, const char *owner, bool has_next);
/* Reads or writes it, as its owner allows. */
void use_part(Code code, Part part);

/* conduits.c */

/* Passes the part through a few variables, calls and objects. Somewhere on the way it comes to be declared
 * with `owner`, which is a fault unless that is the one it has. */
Part relay(Code code, Part part, const char *owner);

/* channels.c */

/* A place where one thread leaves a part for others. */
typedef struct {
    SourceClass *class;
    const char *owner;
    bool duplicates; /* a unique part, by a fault */
} Channel;

Channel add_channel(Generator *generator, const char *owner);
void send_part(Code code, Channel channel, Part part);
/* Opens a block, for the caller to close, that runs if there was a part. */
Part open_received(Code code, Channel channel, bool has_next);

#endif
