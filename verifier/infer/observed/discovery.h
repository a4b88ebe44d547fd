/* What the parts of discovery share. */
#ifndef VERIFIER_INFER_OBSERVED_DISCOVERY_H
#define VERIFIER_INFER_OBSERVED_DISCOVERY_H

#include "verifier/infer/observed/discover.h"
#include "verifier/infer/proposals/plan.h"

/* A held lock that a guard could name. */
typedef struct {
    Name text;
    Guard guard;
    bool is_for_reading;
} Nameable;

typedef VEC(Nameable) Nameables;

/* A sighting of an object that others may have had. */
typedef struct {
    const Sighting *sighting;
    const Method *method; /* NULL outside the input */
    Nameables locks;
} Witness;

/* A load or store of a field, in the code. */
typedef struct {
    Site site;
    bool is_private, has_run;
} Touch;

typedef VEC(Site) Sites;

typedef enum {
    EDIT_GUARD,
    EDIT_DURING_INIT, /* of a field or a method */
    EDIT_REQUIRES,
    EDIT_FORMAL, /* of a class */
    EDIT_OWNER,  /* at `path` in the type of a field, or of a method's `operand` */
} EditKind;

typedef struct {
    EditKind kind;
    Setting setting;
    Name text, path;
    unsigned operand;
    const char *evidence;
} Edit;

/* Edits that stand or fall together. */
typedef struct {
    VEC(Edit) edits;
    const Field *field; /* NULL if it is an owner */
    uint32_t gain;      /* how many more fields an owner is to prove */
    bool is_active;
    Map required;          /* (method, lock) */
    const char *objection; /* why a field's was withdrawn */
} Proposal;

typedef VEC(Proposal *) Proposals;

typedef struct {
    VEC(Witness) witnesses;
    VEC(Touch) touches;
    bool is_seen;
    Sharing widest;
    FieldDecl inferred;
    Proposal *proposal;
    const char *remark; /* in place of what static inference says of it */
} SeenField;

struct Discovery {
    Checker *checker;
    Arena *arena;
    const Survey *survey;
    SeenField *fields;   /* by id, as are the next four */
    MethodDecl *methods; /* this and the next as inferred */
    ClassDecl *classes;
    Sites *callers;    /* the calls that name the method */
    Proposal **owners; /* of a class: the last that was made */
    Map ran;           /* (method, line), and (method, method) for any line */
    bool saw_sharing;
    Proposals proposals;
};

/* sightings.c */
Name discovery_name(const Discovery *discovery, const char *text);
bool method_has_run(const Discovery *discovery, const Method *method);
bool site_has_run(const Discovery *discovery, Site site);
bool place_has_run(const Discovery *discovery, const Place *place);
bool witness_holds(const Witness *witness, Name lock);
bool content_changes(const Discovery *discovery, const Field *field);
bool changes_content_in(const Discovery *discovery, const Field *field, const Method *method);

/* lock_names.c */
Nameables nameable_locks(const Discovery *discovery, const Field *field, const Sighting *sighting);
const char *show_locks(Arena *arena, const Sighting *sighting);

/* draft.c */
void start_draft(Discovery *discovery, const ClassDecls *inferred);
Proposal *proposal_new(Discovery *discovery);
bool has_owner(const Discovery *discovery, const Class *class);
bool is_settled_early(const Discovery *discovery, const Field *field);
bool lacks_protection(const Discovery *discovery, const Field *field);
bool may_get_guard(const Discovery *discovery, const Field *field);
ClassDecls draft_declarations(const Discovery *discovery);

/* requirements.c */
bool can_bind_callers(const Method *method);
void require_lock(Discovery *discovery, Proposal *proposal, const Touch *touch, const Guard *guard);
void require_owner(Discovery *discovery, Proposal *proposal, const Touch *touch, bool for_writing);

/* guards.c */
uint32_t accesses_under(const Discovery *discovery, const Field *field, const Guard *guard, bool only_writes);
void drop_if_contradicted(Discovery *discovery, const Field *field);
void propose_for_field(Discovery *discovery, const Field *field);

/* owners.c: NULL if the runs do not speak for that owner. */
typedef enum { OWNER_THREAD, OWNER_READONLY, OWNER_HOLDER, OWNER_UNIQUE, OWNER_SELF, OWNER_KINDS } OwnerKind;

Proposal *propose_owner(Discovery *discovery, const Class *class, OwnerKind kind);

/* holders.c: NULL if it uses them under none that it can name. */
Name lock_of_holder(const Discovery *discovery, const Class *holder, const Class *class);

/* remarks.c: true if it is a conflict. */
bool remark_on(Discovery *discovery, const Field *field);

#endif
