/* The stamp's layout is written down once, as functions that work in both directions: each either fills its
 * argument from bytes, or leaves it alone and emits it. So reader and writer cannot drift apart, and every
 * check holds for both. */
#ifndef ANNOTATIONS_STAMP_CODEC_H
#define ANNOTATIONS_STAMP_CODEC_H

#include "annotations/code_anchors.h"
#include "annotations/stamp.h"
#include "base/text.h"

typedef struct {
    Arena *arena;
    Names *names;
    bool reads;
    Reader in; /* its file and refusal serve the writer too */
    Text out;
    Stamp *stamp;
    const Anchors *anchors; /* NULL until needed */
} Codec;

/* stamp_values.c */
void codec_require(const Codec *codec, bool holds, const char *complaint);

/* These take the value to write, and return it or the value read. */
uint32_t code_number(Codec *codec, uint32_t value, unsigned size);
bool code_flag(Codec *codec, bool value);

/* Prose, such as a reason, may be longer than other text. */
void code_prose(Codec *codec, Name *text);
void code_text(Codec *codec, Name *text);
void code_optional(Codec *codec, Name *text, void (*code)(Codec *, Name *));
void code_texts(Codec *codec, NameList *texts);

/* False if an instruction that was read is no longer in the method. */
bool code_position(Codec *codec, uint32_t *pc);

/* Codes a list's length. When reading, it gets that many zeroed items. */
#define CODE_COUNT(codec, vec)                                                                               \
    ((codec)->reads ? (void)((vec).items = code_room(codec, &(vec).count, sizeof(__typeof__(*(vec).items))), \
                             (vec).capacity = (vec).count)                                                   \
                    : (void)code_number(codec, (vec).count, 2))

void *code_room(Codec *codec, uint32_t *count, size_t size);

/* stamp_summary.c */
void code_clause(Codec *codec, Clause *clause);

#endif
