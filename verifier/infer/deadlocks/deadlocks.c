#include "verifier/infer/deadlocks/deadlocks.h"

#include "verifier/infer/audit.h"

Hunt hunt_nestings(Checker *checker, Worker *worker) {
    Hunt hunt = {checker, checker->program, &worker->keep, .scratch = &worker->scratch};
    index_usage(&hunt);
    FOR_EACH (method, hunt.program->methods)
        if (code_to_follow(&hunt, *method) && !method_trust(*method))
            find_nestings(&hunt, code_to_follow(&hunt, *method));
    return hunt;
}

/* One task does it all, since what is learnt of fields and callers is shared between the sections. */
static void hunt_deadlocks(void *context, Worker *worker, size_t index) {
    Hunt hunt = hunt_nestings(context, worker);
    (void)index;
    report_rings(&hunt, find_rings(&hunt));
}

void find_deadlocks(Checker *checker) {
    workers_run(checker->program->workers, 1, 1, hunt_deadlocks, checker);
}
