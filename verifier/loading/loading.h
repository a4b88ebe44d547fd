/* Checking classes one by one, as class loaders define them. docs/agent.md tells what users see of it.
 *
 * When a class arrives, stakes.c says how much of the program could bear on it. Most often nothing does.
 * Otherwise context.c gathers that much, reading ahead what is not loaded yet, review.c runs the ordinary
 * checker on it, and blame.c says which class has to answer for each finding. What a review has found of a
 * class that is still to come is kept for its arrival. */
#ifndef VERIFIER_LOADING_LOADING_H
#define VERIFIER_LOADING_LOADING_H

#include "base/workers.h"
#include "verifier/program/program.h"
#include "verifier/report/baseline.h"
#include "verifier/request.h"

typedef struct Loading Loading;
typedef struct Shelf Shelf;
typedef struct safejvml_loader Loader;

/* A class's share of the outcome's counts. */
typedef struct {
    FieldCounts fields;
    uint32_t declarations, trusted_asserts, skipped_methods;
    VEC(TrustedItem) trusted;
    bool is_taken; /* by a review */
} Stock;

/* A class file that a loader has defined, or would. */
typedef struct {
    const ClassFile *file;
    Loader *loader;
    NameList mentions; /* the classes that it names, once `has_mentions` */
    Findings findings; /* those that it has to answer for, once `is_judged` */
    Stock stock;
    uint32_t visit; /* scratch for walks */
    bool declares;
    bool orders;                    /* it declares owners, levels or intervals */
    bool inherits;                  /* it or a supertype declares something */
    bool leads_to_orders;           /* it orders, or a class that it mentions does, at any distance */
    uint32_t bare_at, orderless_at; /* the Loading's `growth` when the last two were last seen to be false */
    bool has_mentions, is_selected, is_scouted, has_scouted_lineage, is_judged, is_counted, is_listed;
    bool surprises; /* some class was checked with another by its name, or with none */
    bool is_loaded;
} Known;

typedef VEC(Known *) Knowns;

struct safejvml_loader {
    Loading *loading;
    Loader *parent;
    Loader *older;
    Arena arena; /* all that goes with the loader */
    Map slots;   /* by class name */
    Map paths;
    VEC(Shelf *) shelves;
    uint32_t shelves_reached; /* by a search, so that their manifests' paths have been added */
    Knowns loaded;
    Map answered;     /* (Known, fingerprint) -> the name of the class that was blamed for this finding */
    bool is_watched;  /* its classes arrive here; those of another loader are only read */
    bool prefers_own; /* it has defined a class that its parent has too */
    bool is_retired;
    unsigned children;
};

/* How much of the program can bear on a class. */
typedef enum {
    HORIZON_NONE,
    HORIZON_ITSELF,     /* its supertypes, and the classes whose locks or wrappers it uses */
    HORIZON_NEIGHBOURS, /* its nest, and what that mentions */
    HORIZON_ALL,        /* all that it mentions, at any distance */
} Horizon;

/* One run of the checker. */
typedef struct {
    Arena arena;
    Workers workers;
    Knowns checked, read; /* by class id, the second after the first */
    struct Checker *checker;
    Findings findings;
    bool has_orders; /* all that has loaded and leads to them takes part */
} Review;

typedef struct {
    const ClassFile *file;
    NameList mentions;
} Foreseen;

typedef struct {
    VEC(Shelf *) shelves;
    Map unclaimed; /* path -> Shelf */
    Map classes;   /* (name, Shelf) -> Foreseen; (name, NULL) is set once the name is expected */
    NameList expected;
    uint32_t done; /* of those */
} Forecast;

struct Loading {
    Arena *arena;
    Arena scratch; /* reset for each arrival */
    const Request *request;
    Outcome *outcome; /* all that has arrived so far */
    Names *names;
    const SpecIndex *specs;
    /* By name, the stubs' methods that take locks, that give locks which can block their own holder, and that
     * bind their overriders. */
    Map locking, blocking, promising;
    Map declared; /* likewise those that a spec speaks of */
    /* The methods that leave a lock taken or released: (name, class name) -> NameList of the classes whose
     * code does so. (name, NULL) is set too. */
    Map wrappers;
    Map called_under_lock; /* names of the types whose overriders may come to run under an ordered lock */
    Baseline *baseline;
    Loader *newest;
    Forecast forecast;
    Review review;
    Map reported; /* fingerprints in the outcome */
    unsigned spare_descriptors;
    uint32_t last_visit;
    uint32_t growth; /* counts the times that a name has come to mean another class */
    bool enforces, has_orders;
};

/* loaders.c */
Loader *loader_new(Loading *loading, Loader *parent, bool is_watched);
void loader_add_path(Loader *loader, const char *path);
void loader_retire(Loader *loader); /* it is freed once its children are */
void loaders_free(Loading *loading);

/* What a class of this loader gets by that name; NULL for the JDK's classes, and for what cannot be found. */
Known *loader_find(Loader *loader, Name name);
Known *loader_find_by_simple_name(Loader *loader, const char *simple_name);
bool loader_could_read(Loader *loader, Name name);
bool loader_sees(const Loader *loader, const Loader *other);

/* NULL, with `why` set, if the bytes are no class. `*surprises` is set if some class has been taken for
 * another by this name, or for none. */
Known *loader_receive(Loader *loader, const char *location, const uint8_t *bytes, size_t size, Malformed *why,
                      bool *surprises);

/* For the forecast too. The path is interned. */
Shelf *shelf_for(Loading *loading, Arena *arena, const char *path);
const ClassFile *read_from_shelf(Loading *loading, Shelf *shelf, Name name);

/* forecast.c */
void forecast_start(Loading *loading, const char *class_path, const char *main_class);
bool forecast_step(Loading *loading); /* false if nothing is left to do */
void forecast_free(Loading *loading);

/* These give NULL for what the forecast has not come to. */
Shelf *forecast_give_shelf(Loading *loading, const char *path);
const Foreseen *forecast_class(const Loading *loading, const Shelf *shelf, Name name);

/* known.c */
NameList class_mentions(Loading *loading, const ClassFile *file); /* in the scratch arena */
Known *known_new(Loader *loader, const ClassFile *file);
const NameList *known_mentions(Known *known);
bool inherits_declarations(Known *known);

/* Steps `*index` from 0 through the fields and methods that the class uses; false after the last. */
bool next_member(const Known *known, uint32_t *index, MemberRef *member);

/* The class itself and its supertypes, as far as they can be found; in the scratch arena. */
Knowns known_lineage(Known *known);
bool known_descends(Known *known, const Known *ancestor);

/* The class, those around it and those inside these; in the scratch arena. */
Knowns known_nest(Known *known);

/* stub_index.c */
void index_stubs(Loading *loading);

/* Whether one of the Loading's indices has the method, in its owner or a supertype of that. Without an owner,
 * any class will do. */
bool index_has(const Map *index, Known *user, MemberRef method);

/* stakes.c */
Horizon horizon_of(Known *known);
bool takes_explicit_locks(Known *known);
bool calls_wrapper(Known *known);
bool concerns_locks(Known *user, MemberRef member);
bool bears_on_orders(Known *known);

/* relays.c */
bool may_relay(Known *known);
bool learn_relays(Loading *loading); /* after a review; true if it has left out one that is loaded */

/* context.c: fills the review's classes. The first root is the one that all is seen from. */
void gather_context(Loading *loading, const Knowns *roots, Horizon horizon);

/* review.c */
void review_clear(Review *review);
void review_classes(Loading *loading, const Knowns *roots, Horizon horizon);
const Class *class_in_review(Loading *loading, const char *dotted);
Known *known_in_review(const Review *review, const Class *class);

/* blame.c: after a review, gives each finding to the class that has to answer for it. */
void assign_blame(Loading *loading, Known *arrival);
bool has_blame(Loading *loading, Known *arrival);

/* ledger.c */
Finding finding_copy(Arena *arena, const Finding *finding);
void revise_stock(Known *known, const Class *class); /* after a review that has checked it */
void enter_class(Known *known);
bool enter_finding(Loading *loading, const Finding *finding); /* false if it is accepted or hidden */

/* arrival.c: the findings that stand against these bytes. They last until the next arrival. */
Findings admit_class(Loader *loader, const char *name, const uint8_t *bytes, size_t size,
                     const char **class_name);

#endif
