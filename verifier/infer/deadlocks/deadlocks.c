#include "verifier/infer/deadlocks/deadlocks.h"

Hunt hunt_nestings(Checker *checker, Worker *worker) {
    Hunt hunt = {checker, checker->program, &worker->keep, .scratch = &worker->scratch};
    index_usage(&hunt);
    FOR_EACH (method, hunt.program->methods)
        if (code_to_follow(&hunt, *method) && !method_trust(*method))
            find_nestings(&hunt, code_to_follow(&hunt, *method));
    return hunt;
}
