/* recordings -> input -> what inference proves -> what the runs add -> spec */
#include <errno.h>
#include <unistd.h>

#include "base/file.h"
#include "classfile/descriptor.h"
#include "verifier/infer/observed/discover.h"
#include "verifier/stages.h"

static bool has(const Strings *paths, const char *path) {
    FOR_EACH (earlier, *paths)
        if (strcmp(*earlier, path) == 0)
            return true;
    return false;
}

static void add_inputs(const Run *run, const Recording *recording, Request *request) {
    Arena *arena = run->arena;
    request->paths = (Strings){0};
    FOR_EACH (path, recording->inputs)
        if (access(*path, R_OK) == 0)
            VEC_PUSH(arena, &request->paths, *path);
        else
            VEC_PUSH(arena, &run->outcome->warnings,
                     arena_printf(arena, "%s: %s; a run loaded classes from it, so name a PATH that has them",
                                  *path, file_error(arena, errno)));
    FOR_EACH (class, recording->unfiled)
        VEC_PUSH(arena, &request->images,
                 (Image){arena_printf(arena, "%s.class", class->name), class->bytes, class->size});
}

static Request completed(const Run *run, const Recording *recording, const Request *given) {
    Request request = *given;
    VEC_COPY(run->arena, &request.images, &given->images);
    VEC_COPY(run->arena, &request.classpath, &given->classpath);
    if (!given->paths.count && !given->images.count)
        add_inputs(run, recording, &request);
    FOR_EACH (path, recording->libraries)
        if (!has(&request.paths, *path) && access(*path, R_OK) == 0)
            VEC_PUSH(run->arena, &request.classpath, *path);
    return request;
}

static Recording read_recordings(const Run *run, const Request *request) {
    Recording recording = {run->arena, run->names, .runs = 0};
    FOR_EACH (file, request->recordings) {
        const char *error = recording_add(&recording, file->name, file->bytes, file->size);
        if (error)
            VEC_PUSH(run->arena, &run->outcome->errors, error);
    }
    if (!request->recordings.count)
        VEC_PUSH(run->arena, &run->outcome->errors, "there is no recording to discover from");
    if (recording.changed.count)
        VEC_PUSH(run->arena, &run->outcome->warnings,
                 arena_printf(run->arena, "%s%s changed between the runs, so the earlier ones may mislead",
                              dotted_name(run->arena, recording.changed.items[0]),
                              recording.changed.count > 1 ? " and other classes have" : " has"));
    return recording;
}

typedef struct {
    Run *run;
    Trial *trial;
    const Request *request;
    const Program *program;
    Inferred *inferred;
} Court;

static Checker *check_declarations(void *context, const ClassDecls *decls, CheckMode mode) {
    const Court *court = context;
    if (outcome_has_bad_input(court->run->outcome))
        return NULL;
    court->inferred->spec = write_spec(court->run, court->program, decls,
                                       "Proposed by 'safejvml discover'. What is marked 'observed' held in "
                                       "the recorded runs, and the rest is "
                                       "inferred from the code. Edit it freely: 'safejvml verify --spec' "
                                       "checks every declaration, and only its "
                                       "word is a proof.");
    Checker *checked = try_spec(court->run, court->trial, court->request, court->inferred, mode);
    return outcome_has_bad_input(court->run->outcome) ? NULL : checked;
}

static Harvest discover(Court *court, Checker *checker, const Recording *recording) {
    Discovery *discovery = discovery_new(checker, recording);
    Refusals *refusals = refusals_new(court->run->arena);
    refuse_contradicted(discovery, refusals);
    settle_spec(court->run, checker, refusals, court->trial, court->request, court->inferred);
    announce(court->request, "generalising the runs");
    const ClassDecls proved = propose_declarations(checker, refusals);
    return discover_declarations(discovery, &proved, (Judge){check_declarations, court});
}

static const char *counted(Arena *arena, uint32_t count, const char *thing) {
    return arena_printf(arena, "%u %s%s", count, thing, count == 1 ? "" : "s");
}

static const char *summary_of(Arena *arena, uint32_t runs, Harvest harvest) {
    return arena_printf(
        arena, "Observed %s in %s: %u declared beyond what inference proves, %u without a common lock.",
        counted(arena, harvest.touched, "field"), counted(arena, runs, "run"), harvest.declared,
        harvest.conflicts);
}

/* Each trial replaces the outcome, and with it the warnings of the recordings. */
static void finish(const Run *run, const Request *request, const Strings *warnings) {
    Outcome *outcome = run->outcome;
    FOR_EACH (warning, *warnings)
        add_string_once(run->arena, &outcome->warnings, *warning);
    if (!request->paths.count)
        VEC_PUSH(run->arena, &outcome->paths, "PATH");
}

bool pipeline_discover(Workers *workers, Trial *trial, const Request *request, Outcome *outcome,
                       Inferred *inferred, Discovered *discovered) {
    Run run = start_run(workers, request, "discover", outcome);
    const Recording recording = read_recordings(&run, request);
    if (outcome_has_bad_input(outcome))
        return true;
    const Request whole = completed(&run, &recording, request);
    const Strings warnings = outcome->warnings;
    Checker *checker = analyse(&run, &whole, CHECK_FOR_AUDIT);
    check_program(checker);
    conclude(&run, checker, &(Request){0});
    if (!outcome->classes || outcome_has_bad_input(outcome))
        return !run.our_fault;
    const Harvest harvest =
        discover(&(Court){&run, trial, &whole, checker->program, inferred}, checker, &recording);
    finish(&run, &whole, &warnings);
    outcome->over_budget = checker->over_budget;
    if (outcome_has_bad_input(outcome))
        inferred->spec = NULL;
    else
        *discovered =
            (Discovered){recording_write(&recording), summary_of(run.arena, recording.runs, harvest)};
    return !run.our_fault;
}
