/* A whole program: its threads, its plots, and the choice of its fault. */
#include "tests/soundness/generator/generator.h"
#include "tests/soundness/generator/source.h"

static const struct {
    void (*write)(Generator *generator);
    unsigned percent;
} plots[] = {{plot_guards, 50}, {plot_sharing, 19},     {plot_handoff, 13},
             {plot_job, 6},     {plot_construction, 4}, {plot_fork, 8}};

static void add_plot(Generator *generator) {
    size_t plot = 0;
    for (unsigned draw = pick(generator, 100); draw >= plots[plot].percent; plot++)
        draw -= plots[plot].percent;
    plots[plot].write(generator);
}

static Code add_worker(Code main_code) {
    Generator *generator = main_code.generator;
    const bool is_thread = chance(generator, 70);
    SourceClass *class = add_class(generator, fresh_name(generator, "Worker"),
                                   is_thread ? "@Owners(\"thisThread\") class %s extends Thread"
                                             : "@Owners(\"thisThread\") class %s implements Runnable");
    say(main_code, is_thread ? "new %s().start();" : "new Thread(new %s()).start();", class->name);
    return add_method(class, "public void run()");
}

/* The main thread is often an actor itself, once it has started the others. */
static void add_actors(Generator *generator) {
    generator->main = add_class(generator, "Main", "@LockLevel(name = \"parts\") public class %s");
    add_field(generator->main, "static volatile boolean coin");
    const Code main_code = add_method(generator->main, "public static void main(String[] arguments)");
    generator->actor_count = chance(generator, 6) ? 3 : 2;
    const unsigned main_actor = pick(generator, generator->actor_count + 2);
    for (unsigned i = 0; i < generator->actor_count; i++)
        generator->actors[i] = i == main_actor ? main_code : add_worker(main_code);
}

static void write_program(Generator *generator) {
    add_actors(generator);
    add_plot(generator);
    if (generator->actor_count == 2 && chance(generator, 15))
        add_plot(generator);
}

/* First the kind and then the place, so that faults with few places are not crowded out. */
static unsigned choose_fault(Generator *generator) {
    const char **faults = generator->possible_faults.items;
    unsigned chosen = 0, kinds = 0, places = 0;
    for (unsigned i = 0; i < generator->possible_faults.count; i++) {
        unsigned first = 0;
        while (strcmp(faults[first], faults[i]) != 0)
            first++;
        if (first == i && pick(generator, ++kinds) == 0)
            chosen = i, places = 1;
        else if (strcmp(faults[i], faults[chosen]) == 0 && pick(generator, ++places) == 0)
            chosen = i;
    }
    return kinds ? chosen + 1 : 0;
}

Generated generate_program(Arena *arena, unsigned seed) {
    Generator generator = {arena, .random = seed};
    write_program(&generator);
    const unsigned chosen = chance(&generator, 50) ? choose_fault(&generator) : 0;
    const char *fault = chosen ? generator.possible_faults.items[chosen - 1] : NULL;
    if (fault) {
        generator = (Generator){arena, .random = seed, .chosen_fault = chosen};
        write_program(&generator);
    }
    const bool is_covered_up = fault && chance(&generator, 40);
    Text source = {.arena = arena};
    text_printf(&source,
                "// Seed %u. Fault: %s%s.\npackage p%u;\n\n"
                "import java.util.concurrent.locks.*;\nimport safejvml.*;\n",
                seed, fault ? fault : "none", is_covered_up ? ", with changed annotations" : "", seed);
    print_classes(&generator, &source);
    return (Generated){is_covered_up ? cover_up(&generator, source.bytes) : source.bytes, fault,
                       is_covered_up};
}
