/* A folder and an archive are loaded alike: list the entries, select those that the JVM would see, read and
 * parse each class on a worker, then collect the classes, and load the archives, in their order of
 * precedence. */
#include "classfile/loader.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>

#include "base/file.h"
#include "base/saved_text.h"
#include "base/text.h"
#include "classfile/folder.h"
#include "classfile/manifest.h"
#include "classfile/nest.h"
#include "classfile/precedence.h"
#include "classfile/splice.h"

enum { ENTRIES_PER_CLAIM = 16 };

/* The loading of one path. Its arenas are temporary. */
typedef struct {
    Workers *workers;
    Names *names;
    Loaded *loaded;
    const Bytes *given; /* NULL unless the path only names what is in memory */
    Nest nest;
    Arena listing;                  /* a folder's entries */
    Arena images[DEEPEST_NEST + 1]; /* by depth in the nest: an archive's bytes and entries */
    jmp_buf exhausted;
} Load;

typedef struct {
    const ClassFile *class;
    LoadProblem problem; /* none while its cause is NULL */
    Rank rank;
} Outcome;

/* A folder or an archive, with one outcome for each entry. */
typedef struct {
    Load *load;
    Arena *arena;
    const char *path;
    Archive *archive; /* NULL for a folder */
    Entries entries;
    Outcome *outcomes;
    const Entry *early;   /* a small inner archive, which is inflated beside the classes and not after them */
    Bytes early_contents; /* none if that failed */
} Container;

static void load_container(Container *container);

static void report(Load *load, LoadProblemKind kind, const char *location, const char *cause) {
    Arena *home = load->workers->home;
    VEC_PUSH(home, &load->loaded->problems,
             (LoadProblem){kind, arena_printf(home, "%s", location), arena_printf(home, "%s", cause), 0});
}

static const char *location_of(const Container *container, Arena *arena, const Entry *entry) {
    if (!container->archive)
        return folder_path(arena, container->path, entry->name);
    return arena_printf(arena, "%s!/%s", container->path, entry->name);
}

static const char *read_entry(const Container *container, const Entry *entry, Arena *keep, Arena *scratch,
                              Bytes *contents) {
    const size_t limit = largest_entry(entry->content);
    if (container->archive)
        return archive_read(container->archive, entry, keep, scratch, limit, &contents->bytes,
                            &contents->size);
    return file_read(keep, location_of(container, scratch, entry), limit, &contents->bytes, &contents->size);
}

/* A file that cannot be opened is judged by its name. Reading it then gives the cause. */
static Content content_of_file(Arena *scratch, const char *path) {
    uint8_t head[CONTENT_HEAD_SIZE];
    size_t size = sizeof head;
    (void)file_peek(scratch, path, head, &size);
    return content_of(path, head, size);
}

static void classify_entry(void *context, Worker *worker, size_t index) {
    const Container *container = context;
    Entry *entry = &container->entries.items[index];
    entry->content = container->archive
                         ? archive_entry_content(container->archive, entry)
                         : content_of_file(&worker->scratch, location_of(container, &worker->scratch, entry));
}

static void parse(Arena *arena, Names *names, const char *location, Bytes contents, Outcome *outcome) {
    Malformed why = {0};
    outcome->class = classfile_parse(arena, names, location, contents.bytes, contents.size, &why);
    if (!outcome->class)
        outcome->problem = (LoadProblem){LOAD_MALFORMED, location,
                                         contents.size ? why.cause : "the file is empty", why.offset};
}

static void load_entry(void *context, Worker *worker, size_t index) {
    Container *container = context;
    const Entry *entry = &container->entries.items[index];
    Outcome *outcome = &container->outcomes[index];
    Bytes contents = {0};
    if (entry == container->early &&
        !read_entry(container, entry, &worker->keep, &worker->scratch, &contents))
        container->early_contents = contents;
    if (entry->content != CONTENT_CLASS)
        return;
    const char *location = location_of(container, &worker->keep, entry);
    const char *cause = read_entry(container, entry, &worker->keep, &worker->scratch, &contents);
    if (cause)
        outcome->problem = (LoadProblem){LOAD_UNREADABLE, location, cause, 0};
    else
        parse(&worker->keep, container->load->names, location, contents, outcome);
    outcome->rank = outcome->class ? rank_of_class(entry, outcome->class) : RANK_ROOT_CLASS;
}

static void collect(Load *load, const Outcome *outcome) {
    if (outcome->problem.cause)
        VEC_PUSH(load->workers->home, &load->loaded->problems, outcome->problem);
    if (outcome->class && !(outcome->class->access & ACC_MODULE))
        VEC_PUSH(load->workers->home, &load->loaded->classes, outcome->class);
}

/* For a manifest and the like, which may be absent. */
static Bytes read_description(const Container *container, const Entry *entry) {
    Bytes contents = {0};
    const char *cause =
        entry ? read_entry(container, entry, container->arena, container->arena, &contents) : NULL;
    if (cause)
        report(container->load, LOAD_UNREADABLE, location_of(container, container->arena, entry), cause);
    return cause ? (Bytes){0} : contents;
}

static uint32_t release_for(const Container *container) {
    const Bytes manifest = read_description(container, entries_manifest(&container->entries));
    const unsigned wanted = container->load->loaded->release;
    if (!manifest_is_multi_release(container->arena, (const char *)manifest.bytes, manifest.size))
        return 0;
    return wanted ? wanted : UINT32_MAX;
}

/* Spring Boot goes by it only when unpacked. */
static const char *index_of(const Container *container) {
    const Bytes index =
        read_description(container, container->archive ? NULL : classpath_index(&container->entries));
    const char *text = saved_text_decode(container->arena, (const char *)index.bytes, index.size);
    return text ? text : "";
}

static Arena *next_image(Load *load) {
    Arena *image = &load->images[load->nest.depth];
    arena_reset(image);
    return image;
}

static void load_archive(Load *load, Arena *image, const char *location, Bytes contents) {
    Archive *archive = NULL;
    const char *cause = nest_open(&load->nest, image, contents.bytes, contents.size, &archive);
    if (cause) {
        report(load, LOAD_UNREADABLE, location, cause);
        return;
    }
    load_container(&(Container){load, image, location, archive, .entries = archive->entries});
    nest_close(&load->nest);
}

static void load_inner_archive(const Container *container, const Entry *entry) {
    Load *load = container->load;
    Arena *image = next_image(load);
    const char *location = location_of(container, image, entry);
    const bool is_early = container->early && entry->index == container->early->index;
    Bytes contents = is_early ? container->early_contents : (Bytes){0};
    const char *cause = contents.bytes ? NULL : read_entry(container, entry, image, image, &contents);
    if (cause)
        report(load, LOAD_UNREADABLE, location, cause);
    else if (entry->content == CONTENT_SCRIPT && !script_holds_archive(contents.bytes, contents.size))
        return;
    else if (container->archive && container->archive->is_jmod)
        report(load, LOAD_WARNING, location, "not checked, because the JVM loads only the classes of a jmod");
    else
        load_archive(load, image, location, contents);
}

static void collect_all(const Container *container) {
    Load *load = container->load;
    const Entries archives = archives_in_order(container->arena, &container->entries, index_of(container));
    for (Rank rank = 0; rank < RANK_COUNT; rank++) {
        for (uint32_t i = 0; i < container->entries.count; i++)
            if (container->outcomes[i].rank == rank)
                collect(load, &container->outcomes[i]);
        FOR_EACH (entry, archives)
            if (rank_of_archive(entry) == rank && !(container->archive && load->nest.is_past_limit))
                load_inner_archive(container, entry);
    }
}

static void warn_of_twins(const Container *container) {
    FOR_EACH (entry, container->entries)
        if (entry->has_twin && (entry->content == CONTENT_CLASS || entry->content == CONTENT_ARCHIVE))
            report(container->load, LOAD_WARNING, location_of(container, container->arena, entry),
                   "several entries have this name: only the last, which the JVM loads, is checked");
}

/* Its bytes are kept with the classes, so only one is taken, and only from an outermost archive. */
static const Entry *choose_early(const Container *container) {
    enum { LARGEST_EARLY_ARCHIVE = 1 << 20 };
    FOR_EACH (entry, container->entries)
        if (container->archive && container->load->nest.depth == 1 && entry->content == CONTENT_ARCHIVE &&
            archive_entry_size(container->archive, entry) <= LARGEST_EARLY_ARCHIVE)
            return entry;
    return NULL;
}

static void load_container(Container *container) {
    Load *load = container->load;
    entries_select(&container->entries, release_for(container));
    workers_run(load->workers, container->entries.count, ENTRIES_PER_CLAIM, classify_entry, container);
    const char *cause =
        container->archive ? nest_reserve(&load->nest, container->arena, container->path, &container->entries)
                           : NULL;
    if (cause) {
        report(load, LOAD_UNREADABLE, container->path, cause);
        return;
    }
    container->outcomes = ARENA_ARRAY(container->arena, Outcome, container->entries.count);
    container->early = choose_early(container);
    workers_run(load->workers, container->entries.count, ENTRIES_PER_CLAIM, load_entry, container);
    warn_of_twins(container);
    collect_all(container);
}

static void load_lone_class(Load *load, const char *path, Bytes contents) {
    Arena *home = load->workers->home;
    if (contents.size > LARGEST_CLASS_FILE) {
        report(load, LOAD_UNREADABLE, path, file_too_large(home, LARGEST_CLASS_FILE));
        return;
    }
    Outcome outcome = {0};
    contents.bytes = arena_copy(home, contents.bytes, contents.size);
    parse(home, load->names, arena_printf(home, "%s", path), contents, &outcome);
    collect(load, &outcome);
}

static void load_contents(Load *load, Arena *image, const char *path, Bytes contents) {
    if (content_of(path, contents.bytes, contents.size) == CONTENT_CLASS)
        load_lone_class(load, path, contents);
    else
        load_archive(load, image, path, contents);
}

/* A look at the start of a file spares reading a class that is too large. A pipe allows no such look. */
static void load_file(Load *load, const char *path, bool is_regular) {
    Arena *image = next_image(load);
    const bool is_class = is_regular && content_of_file(image, path) == CONTENT_CLASS;
    Bytes contents = {0};
    const char *cause = file_read(image, path, is_class ? LARGEST_CLASS_FILE : LARGEST_ARCHIVE,
                                  &contents.bytes, &contents.size);
    if (cause)
        report(load, LOAD_UNREADABLE, path, cause);
    else
        load_contents(load, image, path, contents);
}

static void load_folder(Load *load, const char *path) {
    const Entries entries = folder_entries(&load->listing, path, load->workers->home, load->loaded);
    load_container(&(Container){load, &load->listing, path, .entries = entries});
}

bool path_is_wildcard(const char *path) {
    struct stat status;
    return (strcmp(path, "*") == 0 || ends_with(path, "/*")) && lstat(path, &status) != 0;
}

static void load_wildcard(Load *load, const char *path) {
    Arena *arena = &load->listing;
    const char *folder = path[1] ? arena_printf(arena, "%.*s", (int)strlen(path) - 1, path) : "./";
    struct stat status;
    if (stat(folder, &status) != 0) {
        report(load, LOAD_UNREADABLE, path, file_error(arena, errno));
        return;
    }
    Entries jars = folder_jars(arena, folder, load->workers->home, load->loaded);
    entries_select(&jars, 0);
    if (!jars.count)
        report(load, LOAD_WARNING, path, "no .jar file lies directly in this folder");
    FOR_EACH (jar, jars)
        load_file(load, folder_path(arena, folder, jar->name), true);
}

static void warn_of_newer_classes(Load *load, const char *path, uint32_t first) {
    unsigned newest = NEWEST_KNOWN_MAJOR;
    for (uint32_t i = first; i < load->loaded->classes.count; i++)
        if (load->loaded->classes.items[i]->major > newest)
            newest = load->loaded->classes.items[i]->major;
    if (newest > NEWEST_KNOWN_MAJOR)
        report(load, LOAD_WARNING, path,
               arena_printf(&load->listing,
                            "class file version %u is newer than %u, the newest known: it is read by that "
                            "version's rules",
                            newest, NEWEST_KNOWN_MAJOR));
}

static void load_any(Load *load, const char *path) {
    const uint32_t first = load->loaded->classes.count;
    struct stat status;
    const mode_t mode = stat(path, &status) == 0 ? status.st_mode : 0;
    if (load->given)
        load_contents(load, next_image(load), path, *load->given);
    else if (path_is_wildcard(path))
        load_wildcard(load, path);
    else if (S_ISDIR(mode))
        load_folder(load, path);
    else if (S_ISCHR(mode) || S_ISBLK(mode))
        report(load, LOAD_UNREADABLE, path, "a device, not a file or folder");
    else
        load_file(load, path, S_ISREG(mode));
    warn_of_newer_classes(load, path, first);
    sort_classes(&load->listing, &load->loaded->classes, first);
}

/* False if memory ran out. It catches that, so that the caller gets to release what is temporary. */
static bool try_to_load(Load *load, const char *path) {
    if (setjmp(load->exhausted))
        return false;
    load->workers->home->exhausted = load->listing.exhausted = &load->exhausted;
    for (size_t i = 0; i < COUNT_OF(load->images); i++)
        load->images[i].exhausted = &load->exhausted;
    load_any(load, path);
    return true;
}

static void load_and_clean_up(Workers *workers, Names *names, const char *path, const Bytes *given,
                              Loaded *loaded) {
    Load load = {.workers = workers, .names = names, .loaded = loaded, .given = given};
    jmp_buf *const outer = workers->home->exhausted;
    const bool had_memory = try_to_load(&load, path);
    workers->home->exhausted = outer;
    nest_close_all(&load.nest);
    for (size_t i = 0; i < COUNT_OF(load.images); i++)
        arena_free(&load.images[i]);
    arena_free(&load.listing);
    if (!had_memory)
        arena_fail(workers->home);
}

void load_path(Workers *workers, Names *names, const char *path, Loaded *loaded) {
    load_and_clean_up(workers, names, path, NULL, loaded);
}

void load_bytes(Workers *workers, Names *names, const char *name, const uint8_t *bytes, size_t size,
                Loaded *loaded) {
    load_and_clean_up(workers, names, name, &(Bytes){bytes, size}, loaded);
}
