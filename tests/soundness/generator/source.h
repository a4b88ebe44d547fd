/* Source text under construction, and the random choices that shape it.
 *
 * A program is made of plots. A plot declares classes, and appends to what each actor (a thread) does. Where
 * it could go wrong, it asks `slips`. The answer is always no in a first pass, which so learns the program's
 * possible faults; a second pass with the same random numbers gets a yes at one of them. So a new fault is
 * one more `slips`, and a new plot is one function and one row in program.c.
 *
 * C leaves the order of arguments open, so no call has two arguments that draw numbers or write code. */
#ifndef TESTS_SOUNDNESS_GENERATOR_SOURCE_H
#define TESTS_SOUNDNESS_GENERATOR_SOURCE_H

#include "base/text.h"
#include "base/vec.h"

#define PRINTF_LIKE(format_index) __attribute__((format(printf, format_index, format_index + 1)))

enum { MOST_ACTORS = 3 };

typedef struct Generator Generator;

typedef struct {
    Generator *generator;
    const char *name, *head;
    Text fields;
    VEC(Text *) methods;
} SourceClass;

/* The end of a method's body. */
typedef struct {
    Generator *generator;
    SourceClass *class;
    Text *text;
    bool is_static;
} Code;

struct Generator {
    Arena *arena;
    uint64_t random;
    unsigned serial;
    VEC(const char *) possible_faults;
    unsigned chosen_fault; /* its place among them, from 1; 0 for none */
    VEC(SourceClass *) classes;
    SourceClass *main, *part, *special_part, *box;
    Code actors[MOST_ACTORS];
    unsigned actor_count;
};

unsigned pick(Generator *generator, unsigned count);
bool chance(Generator *generator, unsigned percent);
#define ONE_OF(generator, ...)                                                                               \
    ((const char *[]){__VA_ARGS__})[pick(generator, COUNT_OF(((const char *[]){__VA_ARGS__})))]

bool slips(Generator *generator, const char *fault);

const char *spell(Generator *generator, const char *format, ...) PRINTF_LIKE(2);
/* The stem with a number that no other name has. */
const char *fresh_name(Generator *generator, const char *stem);

/* In `head`, `%s` stands for the name. */
SourceClass *add_class(Generator *generator, const char *name, const char *head);
/* Or an abstract method. */
void add_field(SourceClass *class, const char *format, ...) PRINTF_LIKE(2);
/* Takes the method's head, and closes its body at the end. */
Code add_method(SourceClass *class, const char *format, ...) PRINTF_LIKE(2);
void add_annotation(Code method, const char *annotation);
/* Adds one line, or several. */
void say(Code code, const char *format, ...) PRINTF_LIKE(2);
/* Declares a local variable, and returns its name. */
const char *add_variable(Code code, const char *type, const char *format, ...) PRINTF_LIKE(3);
/* Opens a loop of two rounds, and returns its counter. */
const char *open_loop(Code code);
void say_wait(Code code, const char *monitor);

/* Appends all classes, indented. */
void print_classes(const Generator *generator, Text *out);

/* The plots. */

void plot_guards(Generator *generator);
void plot_sharing(Generator *generator);
void plot_handoff(Generator *generator);
void plot_job(Generator *generator);
void plot_fork(Generator *generator);
void plot_construction(Generator *generator);

/* cover_up.c */

/* Changes a few annotations of a finished program, and nothing that it does. */
const char *cover_up(Generator *generator, const char *source);

#endif
