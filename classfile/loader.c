/* A folder and an archive are loaded alike: list the entries, select those that the JVM would see, read and
 * parse each on a worker, then collect the outcomes in the entries' order. */
#include "classfile/loader.h"

#include <stdatomic.h>
#include <string.h>
#include <sys/stat.h>

#include "base/file.h"
#include "base/text.h"
#include "classfile/archive.h"
#include "classfile/content.h"
#include "classfile/folder.h"

enum { ENTRIES_PER_CLAIM = 16 };

/* The loading of one path. */
typedef struct {
    Workers *workers;
    Names *names;
    Loaded *loaded;
    Arena listing, image; /* temporary: a folder's entries; one file's bytes and entries */
    Archive archive;
    jmp_buf exhausted;
} Load;

typedef struct {
    Content content;
    const ClassFile *class;
    LoadProblem problem; /* none while its cause is NULL */
} Outcome;

/* A folder or an archive, with one outcome for each entry. */
typedef struct {
    Load *load;
    const char *path;
    Archive *archive; /* NULL for a folder */
    Entries entries;
    Outcome *outcomes;
    _Atomic uint64_t class_bytes;
} Container;

static void report(Load *load, LoadProblemKind kind, const char *location, const char *cause) {
    Arena *home = load->workers->home;
    VEC_PUSH(home, &load->loaded->problems,
             (LoadProblem){kind, arena_printf(home, "%s", location), cause, 0});
}

static const char *location_of(const Container *container, Arena *arena, const Entry *entry) {
    if (!container->archive)
        return folder_path(arena, container->path, entry->name);
    return arena_printf(arena, "%s!/%s", container->path, entry->name);
}

static const char *read_entry(const Container *container, const Entry *entry, Arena *keep, Arena *scratch,
                              const uint8_t **bytes, size_t *size) {
    if (container->archive)
        return archive_read(container->archive, entry, keep, scratch, LARGEST_CLASS_FILE, bytes, size);
    return file_read(keep, location_of(container, scratch, entry), LARGEST_CLASS_FILE, bytes, size);
}

/* A file that cannot be opened is judged by its name. Reading it then gives the cause. */
static Content content_of_entry(const Container *container, const Entry *entry, Arena *scratch) {
    uint8_t head[CONTENT_HEAD_SIZE];
    size_t size = sizeof head;
    if (!container->archive)
        (void)file_peek(scratch, location_of(container, scratch, entry), head, &size);
    else if (content_by_name(entry->name) == CONTENT_CLASS)
        return CONTENT_CLASS; /* the JVM takes it for nothing else, and peeking would cost a second inflation
                               */
    else
        size = archive_peek(container->archive, entry, head, size);
    return content_of(entry->name, head, size);
}

static void parse(Arena *arena, Names *names, const char *location, const uint8_t *bytes, size_t size,
                  Outcome *outcome) {
    Malformed why = {0};
    outcome->class = classfile_parse(arena, names, location, bytes, size, &why);
    if (!outcome->class)
        outcome->problem =
            (LoadProblem){LOAD_MALFORMED, location, size ? why.cause : "the file is empty", why.offset};
}

static void classify_entry(void *context, Worker *worker, size_t index) {
    Container *container = context;
    const Entry *entry = &container->entries.items[index];
    container->outcomes[index].content = content_of_entry(container, entry, &worker->scratch);
    if (!container->archive || container->outcomes[index].content != CONTENT_CLASS)
        return;
    const uint64_t size = archive_entry_size(container->archive, entry);
    container->class_bytes += size <= LARGEST_CLASS_FILE ? size : 0; /* a larger one is never inflated */
}

static void load_entry(void *context, Worker *worker, size_t index) {
    const Container *container = context;
    const Entry *entry = &container->entries.items[index];
    Outcome *outcome = &container->outcomes[index];
    if (outcome->content != CONTENT_CLASS)
        return;
    const char *location = location_of(container, &worker->keep, entry);
    const uint8_t *bytes = NULL;
    size_t size = 0;
    const char *cause = read_entry(container, entry, &worker->keep, &worker->scratch, &bytes, &size);
    if (cause)
        outcome->problem = (LoadProblem){LOAD_UNREADABLE, location, cause, 0};
    else
        parse(&worker->keep, container->load->names, location, bytes, size, outcome);
}

static void collect(Load *load, const Outcome *outcome) {
    if (outcome->problem.cause)
        VEC_PUSH(load->workers->home, &load->loaded->problems, outcome->problem);
    if (outcome->class && !(outcome->class->access & ACC_MODULE))
        VEC_PUSH(load->workers->home, &load->loaded->classes, outcome->class);
}

static bool is_stray(const Entry *entry, const ClassFile *class) {
    if (!class)
        return false;
    const size_t length = strlen(class->name);
    return strncmp(entry->plain_name, class->name, length) != 0 ||
           strcmp(entry->plain_name + length, ".class") != 0;
}

/* A class that lies where the JVM looks for it comes before any stray copy. */
static void collect_all(const Container *container) {
    for (int strays = 0; strays <= 1; strays++)
        for (uint32_t i = 0; i < container->entries.count; i++)
            if (is_stray(&container->entries.items[i], container->outcomes[i].class) == strays)
                collect(container->load, &container->outcomes[i]);
}

static bool is_multi_release(const Container *container) {
    const Entry *manifest = entries_manifest(&container->entries);
    if (!manifest)
        return false;
    Load *load = container->load;
    const uint8_t *bytes = NULL;
    size_t size = 0;
    const char *cause = read_entry(container, manifest, &load->image, &load->image, &bytes, &size);
    if (cause)
        report(load, LOAD_UNREADABLE, location_of(container, &load->image, manifest),
               arena_printf(load->workers->home, "%s", cause));
    return !cause && manifest_is_multi_release((const char *)bytes, size);
}

static void load_classes(Container *container, Arena *temporary) {
    Load *load = container->load;
    entries_select(&container->entries, is_multi_release(container));
    container->outcomes = ARENA_ARRAY(temporary, Outcome, container->entries.count);
    workers_run(load->workers, container->entries.count, ENTRIES_PER_CLAIM, classify_entry, container);
    if (container->class_bytes > MOST_CLASS_BYTES_IN_ARCHIVE) {
        report(load, LOAD_UNREADABLE, container->path,
               arena_printf(load->workers->home, "when inflated, its classes together are %s",
                            file_too_large(temporary, MOST_CLASS_BYTES_IN_ARCHIVE)));
        return;
    }
    workers_run(load->workers, container->entries.count, ENTRIES_PER_CLAIM, load_entry, container);
    collect_all(container);
}

static void load_archive(Load *load, const char *path) {
    Container archive = {load, path, &load->archive,
                         .entries = archive_entries(&load->archive, &load->image)};
    load_classes(&archive, &load->image);
    for (uint32_t i = 0; i < archive.entries.count; i++) {
        const Entry *entry = &archive.entries.items[i];
        if (archive.outcomes[i].content == CONTENT_ARCHIVE)
            report(load, LOAD_WARNING, location_of(&archive, &load->image, entry),
                   "an archive inside an archive is not checked: unpack it, and name it as a path");
        if (archive.outcomes[i].content == CONTENT_CLASS && entry->has_twin)
            report(load, LOAD_WARNING, location_of(&archive, &load->image, entry),
                   "several entries have this name: only the last, which the JVM loads, is checked");
    }
    archive_close(&load->archive);
}

static void load_lone_class(Load *load, const char *path, const uint8_t *bytes, size_t size) {
    Arena *home = load->workers->home;
    if (size > LARGEST_CLASS_FILE) {
        report(load, LOAD_UNREADABLE, path, file_too_large(home, LARGEST_CLASS_FILE));
        return;
    }
    Outcome outcome = {0};
    parse(home, load->names, arena_printf(home, "%s", path), arena_copy(home, bytes, size), size, &outcome);
    collect(load, &outcome);
}

/* With `is_guess`, nothing says that the file is meant for us, so it is no fault if it is not. */
static void load_file(Load *load, const char *path, bool is_guess) {
    arena_reset(&load->image);
    const uint8_t *bytes = NULL;
    size_t size = 0;
    const char *cause = file_read(&load->image, path, LARGEST_ARCHIVE, &bytes, &size);
    if (!cause && content_of(path, bytes, size) == CONTENT_CLASS) {
        load_lone_class(load, path, bytes, size);
        return;
    }
    if (!cause)
        cause = archive_open(&load->archive, &load->image, bytes, size);
    if (!cause)
        load_archive(load, path);
    else if (!is_guess)
        report(load, LOAD_UNREADABLE, path, arena_printf(load->workers->home, "%s", cause));
}

static void load_folder(Load *load, const char *path) {
    Container folder = {load, path,
                        .entries = folder_entries(&load->listing, path, load->workers->home, load->loaded)};
    load_classes(&folder, &load->listing);
    for (uint32_t i = 0; i < folder.entries.count; i++) {
        const Content content = folder.outcomes[i].content;
        if (content == CONTENT_ARCHIVE || content == CONTENT_SCRIPT)
            load_file(load, location_of(&folder, &load->listing, &folder.entries.items[i]),
                      content == CONTENT_SCRIPT);
    }
}

static void warn_of_newer_classes(Load *load, const char *path, uint32_t first) {
    unsigned newest = NEWEST_KNOWN_MAJOR;
    for (uint32_t i = first; i < load->loaded->classes.count; i++)
        if (load->loaded->classes.items[i]->major > newest)
            newest = load->loaded->classes.items[i]->major;
    if (newest > NEWEST_KNOWN_MAJOR)
        report(load, LOAD_WARNING, path,
               arena_printf(load->workers->home,
                            "class file version %u is newer than %u, the newest known: it is read by that "
                            "version's rules",
                            newest, NEWEST_KNOWN_MAJOR));
}

static void load_any(Load *load, const char *path) {
    const uint32_t first = load->loaded->classes.count;
    struct stat status;
    const mode_t mode = stat(path, &status) == 0 ? status.st_mode : 0;
    if (S_ISDIR(mode))
        load_folder(load, path);
    else if (S_ISCHR(mode) || S_ISBLK(mode))
        report(load, LOAD_UNREADABLE, path, "a device, not a file or folder");
    else
        load_file(load, path, false);
    warn_of_newer_classes(load, path, first);
}

/* False if memory ran out. It catches that, so that the caller gets to release what is temporary. */
static bool try_to_load(Load *load, const char *path) {
    if (setjmp(load->exhausted))
        return false;
    load->workers->home->exhausted = load->listing.exhausted = load->image.exhausted = &load->exhausted;
    load_any(load, path);
    return true;
}

void load_path(Workers *workers, Names *names, const char *path, Loaded *loaded) {
    Load load = {.workers = workers, .names = names, .loaded = loaded};
    jmp_buf *const outer = workers->home->exhausted;
    const bool had_memory = try_to_load(&load, path);
    workers->home->exhausted = outer;
    archive_close(&load.archive);
    arena_free(&load.image);
    arena_free(&load.listing);
    if (!had_memory)
        arena_fail(workers->home);
}
