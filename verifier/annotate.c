/* First the input is read as `verify` reads it, so that both refuse the same classes and spec entries. Then
 * each file is stamped and drafted, and only if all went well does anything get its name. */
#define _XOPEN_SOURCE 700 /* NOLINT: realpath */

#include "verifier/annotate.h"

#include <libgen.h>
#include <limits.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "base/file.h"
#include "classfile/content.h"
#include "classfile/descriptor.h"
#include "classfile/folder.h"
#include "classfile/nest.h"
#include "verifier/annotate_files.h"
#include "verifier/annotate_output.h"
#include "verifier/inputs.h"
#include "verifier/program/program.h"

typedef struct {
    Workers *workers;
    Arena *arena;
    Outcome *outcome;
    Stamper stamper;
    Drafts drafts;
    const char *input, *output;
    bool in_place, our_fault;
    jmp_buf exhausted;
} Job;

/* NULL is no error. */
static void add_error(Job *job, const char *message) {
    if (message)
        VEC_PUSH(job->arena, &job->outcome->errors, message);
}

static void add_malformed(Job *job, const char *location, Malformed why) {
    add_error(job, arena_printf(job->arena, "%s: malformed at byte %u: %s", location, why.offset, why.cause));
}

/* The loader's warnings tell what `verify` leaves out, such as twins, which are stamped all the same. */
static void add_load_errors(Job *job, const Loaded *loaded) {
    FOR_EACH (problem, loaded->problems)
        if (problem->kind == LOAD_MALFORMED)
            add_malformed(job, problem->location, (Malformed){problem->offset, problem->cause});
        else if (problem->kind == LOAD_UNREADABLE)
            add_error(job, arena_printf(job->arena, "%s: %s", problem->location, problem->cause));
}

static void add_misfits(Job *job, const Program *program, Map *refused) {
    FOR_EACH (misfit, program->misfits) {
        *map_slot(job->arena, refused, misfit->class_name, NULL) = job;
        add_error(job, arena_printf(job->arena, "%s:%u: %s%s%s",
                                    misfit->origin.file ? misfit->origin.file : job->input,
                                    misfit->origin.line, misfit->message, misfit->advice ? "; " : "",
                                    misfit->advice ? misfit->advice : ""));
    }
}

static void take_specs(Job *job, const Program *program, const ClassDecls *specs) {
    Map refused = {0};
    add_misfits(job, program, &refused);
    FOR_EACH (spec, *specs) {
        const Class *class = program_find(program, spec->name, strlen(spec->name));
        stamper_add_spec(&job->stamper, spec);
        if ((!class || !class->file) && !map_get(&refused, spec->name, NULL))
            VEC_PUSH(job->arena, &job->outcome->warnings,
                     arena_printf(job->arena,
                                  "%s:%u: class %s is not in the input, so this declaration is not written",
                                  spec->origin.file, spec->origin.line, dotted_name(job->arena, spec->name)));
    }
}

static void examine(Job *job, const Strings *spec_paths) {
    Names *names = job->stamper.names;
    Strings *errors = &job->outcome->errors;
    Loaded loaded = {0};
    const ClassDecls specs = inputs_read_specs(job->arena, names, spec_paths, errors);
    Indexing *indexing = inputs_begin_index(job->workers, names, specs);
    load_path(job->workers, names, job->input, &loaded);
    const SpecIndex *index = inputs_finish_index(job->workers, indexing, errors, &job->our_fault);
    add_load_errors(job, &loaded);
    if (!errors->count && !loaded.classes.count)
        add_error(job, "the input holds no class");
    if (errors->count)
        return;
    const Sources sources = {
        .input = loaded.classes.items, .input_count = loaded.classes.count, .specs = index};
    const Program *program = program_build(job->workers, names, &sources);
    FOR_EACH (defect, program->defects)
        add_malformed(job, defect->class->file->location, defect->why);
    take_specs(job, program, &specs);
}

static mode_t mode_of(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 ? status.st_mode : 0;
}

static void annotate_file(Job *job, const char *source, const char *target) {
    Bytes old = {0};
    const char *cause = file_read(job->arena, source, LARGEST_ARCHIVE, &old.bytes, &old.size);
    if (cause) {
        add_error(job, arena_printf(job->arena, "%s: %s", source, cause));
        return;
    }
    const Bytes new = stamp_file(&job->stamper, source, old);
    if (!job->outcome->errors.count && !(job->in_place && new.bytes == old.bytes))
        add_error(job, draft_file(&job->drafts, target, new, mode_of(source)));
}

static bool may_hold_classes(Arena *arena, const char *path) {
    uint8_t head[CONTENT_HEAD_SIZE];
    size_t size = sizeof head;
    return !is_litter(path) && !file_peek(arena, path, head, &size) &&
           content_of(path, head, size) != CONTENT_OTHER;
}

static void annotate_entry(Job *job, const char *root, const char *name) {
    const char *source = folder_path(job->arena, job->input, name);
    const char *target = folder_path(job->arena, root, name);
    if (may_hold_classes(job->arena, source))
        annotate_file(job, source, target);
    else if (!job->in_place && !job->outcome->errors.count)
        add_error(job, draft_copy(&job->drafts, target, source, mode_of(source)));
}

static void annotate_folder(Job *job) {
    Arena *arena = job->arena;
    Loaded loaded = {0};
    const FolderTree tree = folder_tree(arena, job->input, &loaded);
    const char *root = job->output;
    add_load_errors(job, &loaded);
    add_error(job, draft_root(&job->drafts, &root));
    FOR_EACH (folder, tree.folders)
        if (!job->outcome->errors.count)
            add_error(job, draft_folder(&job->drafts, folder_path(arena, root, *folder)));
    FOR_EACH (file, tree.files)
        annotate_entry(job, root, *file);
    FOR_EACH (link, tree.links)
        if (!job->in_place && !job->outcome->errors.count)
            add_error(job, draft_link(&job->drafts, folder_path(arena, root, *link),
                                      folder_path(arena, job->input, *link)));
}

/* The path without links, of something that need not exist yet. */
static const char *resolved(Arena *arena, const char *path) {
    char real[PATH_MAX];
    if (realpath(path, real))
        return arena_printf(arena, "%s", real);
    const char *name = basename(arena_printf(arena, "%s", path));
    return realpath(dirname(arena_printf(arena, "%s", path)), real) ? folder_path(arena, real, name) : path;
}

static void check_paths(Job *job, const Request *request) {
    Arena *arena = job->arena;
    const mode_t mode = mode_of(job->input);
    const char *input = resolved(arena, job->input);
    const char *output = resolved(arena, job->output);
    job->in_place = strcmp(input, output) == 0;
    if (path_is_wildcard(job->input))
        add_error(job, arena_printf(arena, "%s: annotate takes no wildcard; name the folder", job->input));
    if (mode && !S_ISDIR(mode) && !S_ISREG(mode))
        add_error(job, arena_printf(arena, "%s: neither a regular file nor a folder", job->input));
    if (S_ISDIR(mode) && starts_with(output, arena_printf(arena, "%s/", input)))
        add_error(job,
                  arena_printf(arena, "the output %s lies inside the input %s", job->output, job->input));
    FOR_EACH (spec, request->specs)
        if (strcmp(resolved(arena, *spec), output) == 0)
            add_error(job, arena_printf(arena, "the output %s would overwrite a spec file", job->output));
}

static void run(Job *job, const Request *request) {
    const Strings *errors = &job->outcome->errors;
    check_paths(job, request);
    if (!errors->count)
        examine(job, &request->specs);
    if (errors->count)
        return;
    if (S_ISDIR(mode_of(job->input)))
        annotate_folder(job);
    else
        annotate_file(job, job->input, job->output);
    if (!errors->count)
        add_error(job, drafts_commit(&job->drafts));
}

/* False if memory ran out. It catches that, so that no draft is left behind. */
static bool try_to_run(Job *job, const Request *request) {
    if (setjmp(job->exhausted))
        return false;
    job->arena->exhausted = &job->exhausted;
    run(job, request);
    return true;
}

bool annotate(Workers *workers, const Request *request, AnnotateOptions options, Outcome *outcome,
              Stamped *stamped) {
    Arena *arena = workers->home;
    Job job = {workers, arena, outcome, .drafts.arena = arena,
               .output = arena_printf(arena, "%s", options.output)};
    outcome->command = "annotate";
    if (request->paths.count != 1) {
        add_error(&job, "annotate takes one class file, jar or folder");
        return true;
    }
    job.input = request->paths.items[0];
    job.stamper = (Stamper){arena, names_new(arena), .drop_signature = options.drop_signature,
                            .outcome = outcome, .stamped = stamped};
    jmp_buf *const outer = arena->exhausted;
    const bool had_memory = try_to_run(&job, request);
    arena->exhausted = outer;
    nest_close_all(&job.stamper.nest);
    drafts_discard(&job.drafts);
    if (!had_memory)
        arena_fail(arena);
    *stamped = outcome->errors.count ? (Stamped){0} : *stamped;
    stamped->output = outcome->errors.count ? NULL : job.output;
    return !job.our_fault;
}
