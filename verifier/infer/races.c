#include "verifier/infer/audit.h"

void find_races(Checker *checker) {
    (void)checker;
}
