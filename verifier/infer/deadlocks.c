#include "verifier/infer/audit.h"

void find_deadlocks(Checker *checker) {
    (void)checker;
}
