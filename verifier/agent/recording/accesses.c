/* Turns field events into rows. Every access to a sampled object counts for whether it is shared, but a look
 * at the locks is dear, and is taken only where it may well show something new. */
#include "verifier/agent/recording/held_locks.h"

enum {
    FIRST_SAMPLES = 128, /* of a class; later objects are taken at every SAMPLE_PERIODth access */
    SAMPLE_PERIOD = 256,
    MOST_SAMPLES = 1024,
    FIRST_HITS = 8,    /* at these of a site, any object is taken */
    FIRST_LOOKS = 200, /* at a site; later ones are taken at every LOOK_PERIODth access */
    LOOK_PERIOD = 61,
    EARLY_ROWS = 12,
    COMMON_LOCKS = 4,
    CALLERS = 12,
    THREAD_BITS = 64,
    MOST_ROWS = 64, /* of a site */
};

typedef struct {
    const KnownField *field;
    const char *text;
    uint32_t hits, rows;
    uint32_t looks[PHASE_COUNT];
} Site;

/* Of one field of one sampled object. */
typedef struct {
    uint32_t last_thread;
    uint64_t threads; /* a bit for each, by its number modulo THREAD_BITS */
    Phase phase;
    bool has_lost_all;
    uint8_t early_count, common_count;
    Row *early[EARLY_ROWS];
    jint common[COMMON_LOCKS];
} Usage;

typedef struct {
    const FieldEvent *event;
    KnownField *field;
    uint32_t thread;
    Site *site;
    Usage *usage; /* NULL unless the locks are to be looked at */
    Phase phase;
    bool tries_hard;
    HeldLocks *held;
    jvmtiFrameInfo *callers;
    jint caller_count;
} Touch;

static uint32_t number_of_thread(Recorder *recorder) {
    jvmtiEnv *jvmti = recorder->jvmti;
    void *stored = NULL;
    (*jvmti)->GetThreadLocalStorage(jvmti, NULL, &stored);
    const uint32_t number = stored ? (uint32_t)(uintptr_t)stored : ++recorder->threads;
    if (!stored)
        (*jvmti)->SetThreadLocalStorage(jvmti, NULL, number_as_key(number));
    return number;
}

/* NULL for native code, whose accesses have no place of their own. */
static Site *site_of(Recorder *recorder, JNIEnv *env, const Touch *touch) {
    const FieldEvent *event = touch->event;
    const KnownField *field = touch->field;
    const void *location = number_as_key((uintptr_t)event->location);
    Site *site = event->method ? map_get(&recorder->sites, event->method, location) : NULL;
    if (site || !event->method)
        return site && site->field == field ? site : NULL;
    bool is_of_included = false;
    const char *place =
        describe_place(recorder, env, (jvmtiFrameInfo){event->method, event->location}, &is_of_included);
    if (!place)
        return NULL;
    site = ARENA_NEW(&recorder->arena, Site);
    site->field = field;
    site->text = arena_printf(&recorder->arena, "%s\t%s\t%s\t%s\t%s", field->class->name, field->name,
                              field->descriptor, event->writes ? "write" : "read", place);
    return *map_slot(&recorder->arena, &recorder->sites, event->method, location) = site;
}

static bool takes_sample(KnownClass *class, const Site *site) {
    return site->hits <= FIRST_HITS || class->samples < FIRST_SAMPLES ||
           (class->samples < MOST_SAMPLES && ++class->passed_over % SAMPLE_PERIOD == 0);
}

/* NULL if the object is no sample. A sample's tag is its number. */
static Usage *usage_of(Recorder *recorder, const Touch *touch) {
    jvmtiEnv *jvmti = recorder->jvmti;
    jobject object = touch->event->object;
    jlong sample = 0;
    if (object && (*jvmti)->GetTag(jvmti, object, &sample) == JVMTI_ERROR_NONE && !sample) {
        if (!takes_sample(touch->field->class, touch->site))
            return NULL;
        touch->field->class->samples++;
        sample = ++recorder->samples;
        (*jvmti)->SetTag(jvmti, object, sample);
    }
    void **slot =
        map_slot(&recorder->arena, &recorder->usages, touch->field, number_as_key((uintptr_t)sample));
    if (!*slot)
        *slot = arena_copy(&recorder->arena, &(Usage){.last_thread = touch->thread}, sizeof(Usage));
    return *slot;
}

/* True if the thread or the phase is new to it. */
static bool add_thread(Usage *usage, uint32_t thread) {
    const uint64_t bit = (uint64_t)1 << thread % THREAD_BITS;
    const bool moves_on = thread != usage->last_thread && usage->phase != PHASE_SHARED;
    const bool is_new = moves_on || !(usage->threads & bit);
    for (unsigned i = 0; moves_on && i < usage->early_count; i++)
        usage->early[i]->precedes_sharing = true;
    usage->phase += moves_on;
    usage->last_thread = thread;
    usage->threads |= bit;
    return is_new;
}

static void follow_object(Recorder *recorder, JNIEnv *env, void *context) {
    Touch *touch = context;
    pace_count_event(recorder, touch->field);
    Site *site = touch->site = site_of(recorder, env, touch);
    if (!site)
        return;
    site->hits++;
    Usage *usage = usage_of(recorder, touch);
    if (!usage)
        return;
    const bool is_new = add_thread(usage, touch->thread);
    uint32_t *looks = &site->looks[usage->phase];
    if (!is_new && *looks >= FIRST_LOOKS && site->hits % LOOK_PERIOD)
        return;
    touch->tries_hard = ++*looks <= FIRST_HITS;
    touch->phase = usage->phase;
    touch->usage = usage;
}

static bool is_held(const HeldLocks *held, jint identity) {
    for (unsigned i = 0; i < held->count; i++)
        if (held->identities[i] == identity)
            return true;
    return false;
}

/* Eraser's lock set, which starts with the last access before sharing if that held any lock. */
static void narrow_common_locks(Usage *usage, const HeldLocks *held, bool is_shared) {
    if (usage->has_lost_all || (usage->phase != PHASE_EARLY && !is_shared))
        return;
    uint8_t kept = 0;
    if (!is_shared || !usage->common_count)
        for (; kept < held->count && kept < COMMON_LOCKS; kept++)
            usage->common[kept] = held->identities[kept];
    else
        for (unsigned i = 0; i < usage->common_count; i++)
            if (is_held(held, usage->common[i]))
                usage->common[kept++] = usage->common[i];
    usage->common_count = kept;
    usage->has_lost_all = is_shared && !kept;
}

/* NULL if the site has rows enough. One without any lock always matters. */
static Row *row_of(Recorder *recorder, const Touch *touch) {
    Arena *arena = &recorder->arena;
    Name locks = names_intern_string(recorder->names, arena, touch->held->names);
    const bool has_common_lock = touch->phase != PHASE_EARLY && !touch->usage->has_lost_all;
    const void *kind = number_as_key((uintptr_t)touch->site + (uintptr_t)touch->phase * 2 + has_common_lock);
    Row *row = map_get(&recorder->rows, kind, locks);
    if (row || (*locks && touch->site->rows >= MOST_ROWS))
        return row;
    row = ARENA_NEW(arena, Row);
    *row = (Row){touch->site->text, locks, .first_thread = touch->thread, .phase = touch->phase,
                 .has_common_lock = has_common_lock};
    touch->site->rows++;
    VEC_PUSH(arena, &recorder->journal.rows, row);
    pace_note_news(recorder, touch->field);
    return *map_slot(arena, &recorder->rows, kind, locks) = row;
}

static const char *name_of_thread(Recorder *recorder, const Touch *touch) {
    jvmtiEnv *jvmti = recorder->jvmti;
    jvmtiThreadInfo info = {0};
    (*jvmti)->GetThreadInfo(jvmti, touch->event->thread, &info);
    const char *name = info.name && *info.name ? journal_escape(recorder, info.name)
                                               : arena_printf(&recorder->arena, "#%u", touch->thread);
    (*jvmti)->Deallocate(jvmti, (unsigned char *)info.name);
    return name;
}

static void add_early_row(Usage *usage, Row *row) {
    row->precedes_sharing |= usage->phase != PHASE_EARLY;
    for (unsigned i = 0; i < usage->early_count; i++)
        if (usage->early[i] == row)
            return;
    if (usage->early_count < EARLY_ROWS)
        usage->early[usage->early_count++] = row;
}

static void write_down(Recorder *recorder, JNIEnv *env, void *context) {
    const Touch *touch = context;
    narrow_common_locks(touch->usage, touch->held, touch->phase != PHASE_EARLY);
    note_callers(recorder, env, touch->callers, touch->caller_count);
    Row *row = row_of(recorder, touch);
    if (!row)
        return;
    const char **witness = &row->threads[touch->thread != row->first_thread];
    if (!*witness)
        *witness = name_of_thread(recorder, touch);
    if (touch->phase == PHASE_EARLY)
        add_early_row(touch->usage, row);
}

static void look_closely(Recorder *recorder, JNIEnv *env, Touch touch) {
    HeldLocks held;
    jvmtiFrameInfo callers[CALLERS];
    touch.held = &held;
    touch.callers = callers;
    find_held_locks(recorder, env, touch.field, touch.event->object, touch.tries_hard, &held);
    (*recorder->jvmti)->GetStackTrace(recorder->jvmti, NULL, 1, CALLERS, callers, &touch.caller_count);
    with_tables(recorder, env, write_down, &touch);
}

void record_access(Recorder *recorder, JNIEnv *env, const FieldEvent *event) {
    Touch touch = {event, known_field(known_class(recorder, env, event->class), event->field),
                   .thread = number_of_thread(recorder)};
    if (touch.field && with_tables(recorder, env, follow_object, &touch) && touch.usage)
        look_closely(recorder, env, touch);
}
