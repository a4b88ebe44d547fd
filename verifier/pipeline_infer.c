/* facts -> proposals -> spec -> findings -> refusals, round and round */
#include "annotations/spec.h"
#include "annotations/spec_writer.h"
#include "verifier/stages.h"

static void drop_descriptors(const Run *run, const Program *program, ClassDecl *decl) {
    const Class *class = program_find(program, decl->name, strlen(decl->name));
    const ClassDecl shared = *decl;
    VEC_COPY(run->arena, &decl->methods, &shared.methods);
    FOR_EACH (method, decl->methods) {
        NameList overloads = {0};
        FOR_EACH (other, class->methods)
            if (other->name == method->name)
                VEC_PUSH(run->arena, &overloads, other->descriptor);
        method_decl_drop_descriptor(run->arena, run->names, method, &overloads);
    }
}

const char *write_spec(const Run *run, const Program *program, const ClassDecls *decls, const char *preface) {
    FOR_EACH (decl, *decls)
        drop_descriptors(run, program, decl);
    return spec_write(run->arena, decls, preface);
}

static const char *propose_spec(const Run *run, Checker *checker, const Refusals *refusals) {
    const ClassDecls proposed = propose_declarations(checker, refusals);
    return write_spec(run, checker->program, &proposed,
                      "Inferred by 'safejvml infer'. Edit it freely: 'safejvml verify --spec' checks every "
                      "declaration, and only its word is a proof.");
}

void trial_free(Trial *trial) {
    workers_free(&trial->workers);
    arena_free(&trial->arena);
    *trial = (Trial){0};
}

static void read_proposed(Run *run, const Inferred *inferred) {
    SpecErrors errors = {0};
    run->our_fault = !spec_parse(run->arena, run->names, inferred->name, inferred->spec,
                                 strlen(inferred->spec), &run->proposed, &errors);
    FOR_EACH (error, errors)
        VEC_PUSH(run->arena, &run->outcome->errors,
                 arena_printf(run->arena, "line %u of the inferred spec cannot be read back: %s",
                              error->origin.line, error->message));
}

Checker *try_spec(Run *first, Trial *trial, const Request *request, const Inferred *inferred,
                  CheckMode mode) {
    const Outcome before = *first->outcome;
    *first->outcome = (Outcome){0};
    trial_free(trial);
    trial->arena.exhausted = first->arena->exhausted;
    workers_init(&trial->workers, &trial->arena, first->workers->count);
    Run run = start_run(&trial->workers, request, before.command, first->outcome);
    read_proposed(&run, inferred);
    Checker *checker = analyse(&run, request, mode);
    check_program(checker);
    conclude(&run, checker, &(Request){0});
    workers_rest(&trial->workers);
    const bool differs = run.outcome->classes != before.classes || run.outcome->methods != before.methods;
    if (!run.our_fault && (differs || outcome_has_bad_input(run.outcome)))
        VEC_PUSH(run.arena, &run.outcome->errors,
                 "the input changed while it was read; infer reads it several times, so it cannot be a pipe");
    first->our_fault = run.our_fault;
    return checker;
}

void settle_spec(Run *run, Checker *original, Refusals *refusals, Trial *trial, const Request *request,
                 Inferred *inferred) {
    enum { MOST_ROUNDS = 12 };
    for (unsigned round = 0; round < MOST_ROUNDS; round++) {
        announce(request, arena_printf(run->arena, "inferring, round %u", round + 1));
        const char *spec = propose_spec(run, original, refusals);
        if (inferred->spec && strcmp(spec, inferred->spec) == 0)
            return;
        inferred->spec = spec;
        Checker *checked = try_spec(run, trial, request, inferred, CHECK_DECLARED);
        if (outcome_has_bad_input(run->outcome) || !refuse_unproved(checked, original, refusals))
            return;
    }
    VEC_PUSH(run->arena, &run->outcome->warnings,
             arena_printf(run->arena,
                          "inference stopped after %d rounds, so the spec may declare what does not hold",
                          MOST_ROUNDS));
}

bool pipeline_infer(Workers *workers, Trial *trial, const Request *request, Outcome *outcome,
                    Inferred *inferred) {
    Run run = start_run(workers, request, "infer", outcome);
    Checker *checker = analyse(&run, request, CHECK_FOR_AUDIT);
    check_program(checker);
    conclude(&run, checker, &(Request){0});
    if (outcome->classes && !outcome_has_bad_input(outcome))
        settle_spec(&run, checker, refusals_new(run.arena), trial, request, inferred);
    outcome->over_budget = checker->over_budget;
    if (outcome_has_bad_input(outcome))
        inferred->spec = NULL;
    return !run.our_fault;
}
