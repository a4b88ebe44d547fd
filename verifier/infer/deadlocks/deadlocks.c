#include "verifier/infer/deadlocks/deadlocks.h"

#include "verifier/infer/audit.h"

/* One task does it all, since what is learnt of fields and callers is shared between the sections. */
static void hunt_deadlocks(void *context, Worker *worker, size_t index) {
    Checker *checker = context;
    Hunt hunt = {checker, checker->program, &worker->keep, .scratch = &worker->scratch};
    (void)index;
    index_usage(&hunt);
    FOR_EACH (method, hunt.program->methods)
        if (code_to_follow(&hunt, *method) && !method_trust(*method))
            find_nestings(&hunt, code_to_follow(&hunt, *method));
    report_rings(&hunt, find_rings(&hunt));
}

void find_deadlocks(Checker *checker) {
    workers_run(checker->program->workers, 1, 1, hunt_deadlocks, checker);
}
