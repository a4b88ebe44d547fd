/* The plot of a job: a thread with state of its own, which the first actor prepares and starts. A fault lets
 * a second thread reach that state. */
#include "tests/soundness/generator/parts.h"

typedef struct {
    Code starter, constructor;
    SourceClass *class;
    bool is_thread; /* else a Runnable */
    const char *variable;
} Job;

static void start(Job job, Code code, const char *variable) {
    say(code, job.is_thread ? "%s.start();" : "new Thread(%s).start();", variable);
}

static void call_overridden_method(Job job) {
    say(add_method(job.class, "public void interrupt()"), "done = 1;");
    say(job.starter, "%s.interrupt();", add_variable(job.starter, "Thread", "%s", job.variable));
}

static void go_on_after_start(Job job) {
    Generator *generator = job.starter.generator;
    if (slips(generator, "write-after-start"))
        say(job.starter, "%s.done = 1;", job.variable);
    else if (slips(generator, "run-after-start"))
        say(job.starter, "%s.run();", add_variable(job.starter, "Runnable", "%s", job.variable));
    else if (slips(generator, "start-twice"))
        say(job.starter, "new Thread(%s).start();", job.variable);
    else if (job.is_thread && slips(generator, "call-after-start"))
        call_overridden_method(job);
    else if (job.is_thread && chance(generator, 30))
        say(job.starter, "%s.interrupt();", job.variable);
}

/* The job gets a part from its starter. Returns the constructor's argument. */
static Part add_given_part(Job *job, Code run) {
    Generator *generator = run.generator;
    const bool is_local = slips(generator, "thread-local-argument");
    const char *owner = is_local ? "thisThread" : ONE_OF(generator, "self", "readonly", "unique");
    add_field(job->class, "%s%sPart part", strcmp(owner, "unique") == 0 ? "" : "final ",
              owned(generator, owner));
    job->constructor = add_method(job->class, "%s(%sPart given)", job->class->name, owned(generator, owner));
    say(job->constructor, "part = given;");
    const Part part = {add_variable(run, "Part", "part"), owner, false};
    if (is_owned_by(part, "unique"))
        say(run, "part = null;");
    use_part(run, relay(run, part, owner));
    return (chance(generator, 50) ? new_part : declared_part)(job->starter, owner, false);
}

static void add_own_part(Job job, Code run) {
    const char *owner = ONE_OF(run.generator, "this", "thisThread");
    add_field(job.class, "final @Owned(\"%s\") Part own = new Part()", owner);
    use_part(run, (Part){add_variable(run, "Part", "own"), owner, false});
}

void plot_job(Generator *generator) {
    Job job = {generator->actors[0], .is_thread = chance(generator, 65)};
    declare_parts(generator);
    job.class = add_class(generator, fresh_name(generator, "Job"),
                          job.is_thread ? "@Owners(\"thisThread\") class %s extends Thread"
                                        : "@Owners(\"thisThread\") class %s implements Runnable");
    add_field(job.class, "int done");
    const Code run = add_method(job.class, "public void run()");
    say(run, "done = 1;");
    add_own_part(job, run);
    const Part part = add_given_part(&job, run);
    job.variable = add_variable(job.starter, job.class->name, "new %s(%s)", job.class->name, part.variable);
    const char *own = slips(generator, "keep-part-of-job")
                          ? add_variable(job.starter, "Part", "%s.own", job.variable)
                          : NULL;
    say(job.starter, "%s.done = 1;", job.variable);
    if (slips(generator, "constructor-starts"))
        start(job, job.constructor, "this");
    else
        start(job, job.starter, job.variable);
    go_on_after_start(job);
    if (own)
        say(job.starter, "%s.n = 1;", own);
    if (!is_owned_by(part, "unique") || slips(generator, "use-after-handoff"))
        use_part(job.starter, part);
}
