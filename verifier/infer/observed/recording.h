/* What the agent wrote down of some runs. docs/discovery.md has the format. Names are as in class files, and
 * have no meaning yet. */
#ifndef VERIFIER_INFER_OBSERVED_RECORDING_H
#define VERIFIER_INFER_OBSERVED_RECORDING_H

#include "base/map.h"
#include "base/names.h"
#include "verifier/rules/findings.h"

/* How far one field of one object had got when it was touched. */
typedef enum {
    SHARING_ALONE,  /* to one thread, and it never got further */
    SHARING_BEFORE, /* to one thread so far */
    SHARING_HANDED, /* on to a second */
    SHARING_SHARED, /* back, or on to a third */
    SHARING_COUNT
} Sharing;

typedef struct {
    Name class, method, descriptor;
    uint32_t line;
} CodeLine;

typedef struct {
    Name class, field, descriptor;
    CodeLine at;
    bool writes;
    bool has_common_lock; /* one lock object has been held at every access since the object was passed on */
    Sharing sharing;
    Name thread;
    NameList locks; /* such as `m:this.lock`; one lock may have several */
} Sighting;

typedef struct {
    Name name;
    const uint8_t *bytes;
    size_t size;
} RecordedClass;

/* Starts as `(Recording){arena, names}`. */
typedef struct {
    Arena *arena;
    Names *names;
    uint32_t runs;
    NameList inputs, libraries;
    NameList changed;           /* classes that differ from run to run */
    VEC(RecordedClass) unfiled; /* those that no file held, each as it was last seen */
    VEC(Sighting) sightings;
    VEC(CodeLine) calls; /* that led to a sighting */
    NameList lines;      /* all that was read, each once */
    Map known_lines, hashes;
} Recording;

/* Merges one more file into it. NULL, or what is wrong with that file. */
const char *recording_add(Recording *recording, const char *name, const uint8_t *bytes, size_t size);

/* One file that says what all the added ones did. */
const char *recording_write(const Recording *recording);

#endif
