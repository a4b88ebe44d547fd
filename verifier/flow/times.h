/* What is known of intervals before an instruction: which threads may not have been started, which have
 * certainly ended, and whose `init` may be over. A Times is never changed once it is made. */
#ifndef VERIFIER_FLOW_TIMES_H
#define VERIFIER_FLOW_TIMES_H

#include "verifier/flow/facts.h"

typedef enum { STAGE_STARTED, STAGE_ENDED, STAGE_COUNT } Stage;

typedef enum {
    POSITION_NONE,
    POSITION_CONSTANT,
    POSITION_LOCAL,    /* the int in local `number` */
    POSITION_FIELD,    /* the stable int field `path` */
    POSITION_LENGTH,   /* of the array `path` */
    POSITION_SIZE,     /* of the collection `path` */
    POSITION_CURSOR,   /* where the iterator `path` last stood */
    POSITION_HAS_NEXT, /* what that iterator has just answered */
    POSITION_LAST,     /* the latest that was added to the list `path`; as a bound, none yet */
} PositionKind;

/* A name for an index into a container, or for a bound on one. */
typedef struct {
    PositionKind kind;
    int32_t number;
    Path path;
} Position;

typedef enum {
    NOTE_REACHED,  /* `subject` has reached `stage` */
    NOTE_ALL,      /* so has every element of the container `subject` */
    NOTE_BEFORE,   /* every element before `position` */
    NOTE_AT,       /* the element at `position` */
    NOTE_ELEMENT,  /* the element at `position` is `other` */
    NOTE_PAIRED,   /* each element, before `position` if it has one, is the task of the same in `other` */
    NOTE_BATCH,    /* it has no task twice, and none that anybody else has or runs */
    NOTE_MEMBER,   /* `other` is in it */
    NOTE_RETURNED, /* only an executor has had it, and is done with it */
    NOTE_BOUND,    /* it has `position` elements */
    NOTE_ALIAS,    /* `subject` is `other`, by which name all other notes know it */
    NOTE_HANDLE,   /* the thread or future `subject` stands for the one run of the task `other` */
} NoteKind;

/* Something that is so on every way here. */
typedef struct {
    NoteKind kind;
    Stage stage;
    Path subject, other;
    Position position;
} Note;

/* The sets of objects are of what may be so. */
typedef struct {
    VEC(const Note *) notes;
    Reach idle;         /* threads not yet started: of an allocation, its latest */
    Reach idle_earlier; /* an allocation's earlier ones */
    Reach given;        /* tasks that a thread has been made for */
    Reach enlisted;     /* tasks that are in a batch */
    Reach sealed;       /* objects whose `init` has been ended by a call */
    bool statics_sealed;
    bool starts_operand; /* what had ended when the method was called may have been started since */
} Times;

bool times_has(const Times *times, const Note *note);

/* The name by which the notes know the object. */
Path times_name(const Times *times, Path path);
bool times_reached(const Times *times, Stage stage, Path path);

#endif
