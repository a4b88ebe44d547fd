/* The plot of a fork: threads whose result is guarded by their own interval. The first actor starts them, and
 * a result is read after a join: by that actor, by another, or by a further thread. */
#include "tests/soundness/generator/source.h"

typedef struct {
    Code starter;
    SourceClass *class;
} Fork;

/* The code goes on only if the statement does not throw. */
static void say_guarded(Code code, const char *statement, const char *caught, const char *way_out) {
    say(code, "try {\n%s\n} catch (%s %s) {", statement, caught, fresh_name(code.generator, "e"));
    if (!slips(code.generator, "interrupted-join"))
        say(code, "%s", way_out);
    say(code, "}");
}

static void join_here(Code code, const char *thread, const char *way_out) {
    Generator *generator = code.generator;
    const char *limit = slips(generator, "timed-join") ? "1L" : "";
    if (!slips(generator, "no-join"))
        say_guarded(code, spell(generator, "%s.join(%s);", thread, limit), "InterruptedException", way_out);
}

static void join(Fork fork, Code code, const char *thread) {
    Generator *generator = code.generator;
    if (chance(generator, 70)) {
        join_here(code, thread, "return;");
        return;
    }
    const char *name = fresh_name(generator, "await");
    join_here(add_method(fork.class, "static void %s(Thread thread)", name), "thread",
              "throw new RuntimeException();");
    say_guarded(code, spell(generator, "%s.%s(%s);", fork.class->name, name, thread), "RuntimeException",
                "return;");
}

static void read_result(Fork fork, Code code, const char *thread) {
    Generator *generator = code.generator;
    const char *name = fresh_name(generator, "result");
    if (chance(generator, 60)) {
        say(code, "if (%s.n < 0) { }", thread);
        return;
    }
    say(add_method(fork.class, "@After(\"this\") int %s()", name), "return n;");
    say(code, "%s.%s();", thread, name);
}

static void start(Fork fork, Code code, const char *thread) {
    Generator *generator = code.generator;
    const char *name = fresh_name(generator, "launch");
    if (chance(generator, 75)) {
        say(code, "%s.start();", thread);
        return;
    }
    say(add_method(fork.class, "static void %s(Thread thread)", name), "thread.start();");
    say(code, "%s.%s(%s);", fork.class->name, name, thread);
}

static const char *make(Fork fork) {
    const char *thread = add_variable(fork.starter, fork.class->name, "new %s()", fork.class->name);
    if (chance(fork.starter.generator, 40))
        say(fork.starter, "%s.n = 1;", thread);
    return thread;
}

static void disturb(Fork fork, const char *thread) {
    Generator *generator = fork.starter.generator;
    const char *type = ONE_OF(generator, "Runnable", "Thread");
    if (slips(generator, "write-while-running"))
        say(fork.starter, "%s.n = 1;", thread);
    else if (slips(generator, "run-while-running"))
        say(fork.starter, "%s.run();", add_variable(fork.starter, type, "%s", thread));
    else if (slips(generator, "thread-as-task"))
        say(fork.starter, "new Thread(%s).start();", thread);
}

static void fork_one(Fork fork) {
    Generator *generator = fork.starter.generator;
    const char *thread = make(fork);
    const bool joins_first = slips(generator, "join-before-start");
    if (joins_first)
        join(fork, fork.starter, thread);
    start(fork, fork.starter, thread);
    disturb(fork, thread);
    if (!joins_first)
        join(fork, fork.starter, thread);
    if (slips(generator, "rebind-after-join"))
        say(fork.starter, "%s = new %s();\n%s.start();", thread, fork.class->name, thread);
    read_result(fork, fork.starter, thread);
}

static void fork_for_others(Fork fork) {
    Generator *generator = fork.starter.generator;
    const char *name = fork.class->name, *thread = make(fork);
    const Code reader = generator->actors[1];
    const bool is_early = slips(generator, "published-unstarted");
    add_field(fork.class, "static volatile %s latest", name);
    if (is_early)
        say(fork.starter, "%s.latest = %s;", name, thread);
    start(fork, fork.starter, thread);
    say(fork.starter, "%s.latest = %s;", name, thread);
    const char *seen = add_variable(reader, name, "%s.latest", name);
    say(reader, "if (%s != null) {", seen);
    join(fork, reader, seen);
    read_result(fork, reader, seen);
    if (slips(generator, "write-after-join")) {
        say(reader, "%s.n = 1;", seen);
        join(fork, fork.starter, thread);
        read_result(fork, fork.starter, thread);
    }
    say(reader, "}");
}

static void fork_pipeline(Fork fork) {
    Generator *generator = fork.starter.generator;
    const char *name = fork.class->name;
    SourceClass *stage = add_class(generator, fresh_name(generator, "Stage"), "class %s extends Thread");
    add_field(stage, "final %s source", name);
    say(add_method(stage, "%s(%s given)", stage->name, name), "source = given;");
    const Code run = add_method(stage, "public void run()");
    join(fork, run, "source");
    read_result(fork, run, "source");
    const char *source = make(fork);
    const char *sink = add_variable(fork.starter, stage->name, "new %s(%s)", stage->name, source);
    const bool is_swapped = slips(generator, "consumer-first");
    say(fork.starter, "%s.start();\n%s.start();", is_swapped ? sink : source, is_swapped ? source : sink);
}

static void fork_in_loops(Fork fork) {
    Generator *generator = fork.starter.generator;
    const Code code = fork.starter;
    const char *name = fork.class->name;
    const char *all = add_variable(code, spell(generator, "%s[]", name), "new %s[2]", name);
    const char *each = spell(generator, "%s[%s]", all, open_loop(code));
    say(code, "%s = new %s();", each, name);
    if (chance(generator, 50)) {
        say(code, "}");
        each = spell(generator, "%s[%s]", all, open_loop(code));
    }
    start(fork, code, each);
    const char *counter = fresh_name(generator, "i");
    const int first = slips(generator, "join-from-one");
    const int bound = slips(generator, "join-too-few") ? 1 : 2;
    say(code, "}\nfor (int %s = %d; %s < %d; %s++) {", counter, first, counter, bound, counter);
    join(fork, code, spell(generator, "%s[%s]", all, slips(generator, "join-one-twice") ? "0" : counter));
    say(code, "}");
    if (slips(generator, "replace-after-join"))
        say(code, "%s[1] = new %s();\n%s[1].start();", all, name, all);
    read_result(fork, code, spell(generator, "%s[%s]", all, open_loop(code)));
    say(code, "}");
}

void plot_fork(Generator *generator) {
    static void (*const shapes[])(Fork) = {fork_one, fork_for_others, fork_pipeline, fork_in_loops};
    const Fork fork = {generator->actors[0],
                       add_class(generator, fresh_name(generator, "Fork"), "class %s extends Thread")};
    add_field(fork.class, "@During(\"this\") int n");
    const Code run = add_method(fork.class, "public void run()");
    const char *helper = ONE_OF(generator, NULL, "private", "@During(\"this\")");
    if (helper)
        say(add_method(fork.class, "%s void step()", helper), "n = 1;");
    say(run, helper ? "step();" : "n = 1;");
    shapes[pick(generator, COUNT_OF(shapes))](fork);
}
