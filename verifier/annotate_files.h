/* Stamps the bytes of one class file or archive, with the archives in it. */
#ifndef VERIFIER_ANNOTATE_FILES_H
#define VERIFIER_ANNOTATE_FILES_H

#include "annotations/stamping.h"
#include "base/map.h"
#include "classfile/nest.h"
#include "verifier/report/stamped.h"
#include "verifier/rules/findings.h"

typedef struct {
    Arena *arena;
    Names *names;
    Map specs; /* class name -> SpecList */
    bool drop_signature;
    Outcome *outcome; /* for errors and warnings */
    Stamped *stamped;
    Nest nest; /* open only during a call, or after memory ran out in it */
} Stamper;

void stamper_add_spec(Stamper *stamper, const ClassDecl *spec);

/* Gives back `bytes` itself if nothing in them changes: if they are neither a class nor an archive, or after
 * an error too. */
Bytes stamp_file(Stamper *stamper, const char *path, Bytes bytes);

#endif
