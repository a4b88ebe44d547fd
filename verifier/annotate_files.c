/* Unlike the loader, this takes every class: which of several versions a JVM will load is not known yet. */
#include "verifier/annotate_files.h"

#include <strings.h>

#include "base/file.h"
#include "base/text.h"
#include "classfile/archive_writer.h"
#include "classfile/content.h"
#include "classfile/loader.h"

static void tell(Stamper *stamper, Strings *list, const char *location, const char *what) {
    VEC_PUSH(stamper->arena, list, arena_printf(stamper->arena, "%s: %s", location, what));
}

static void fail(Stamper *stamper, const char *location, const char *cause) {
    tell(stamper, &stamper->outcome->errors, location, cause);
}

/* What `verify` reads has been read without fault by now, so this is a copy that nothing loads. */
static void pass_over(Stamper *stamper, const char *location, const char *cause) {
    tell(stamper, &stamper->outcome->warnings, location,
         arena_printf(stamper->arena, "left as it is: %s", cause));
}

void stamper_add_spec(Stamper *stamper, const ClassDecl *spec) {
    void **slot = map_slot(stamper->arena, &stamper->specs, spec->name, NULL);
    SpecList *list = *slot = *slot ? *slot : ARENA_NEW(stamper->arena, SpecList);
    VEC_PUSH(stamper->arena, list, spec);
}

static Bytes stamp_parsed(Stamper *stamper, const ClassFile *file, Bytes bytes) {
    const SpecList *specs = map_get(&stamper->specs, file->name, NULL);
    StampedClass result;
    const char *cause =
        stamp_class(stamper->arena, stamper->names, file, specs ? specs : &(SpecList){0}, &result);
    if (cause) {
        fail(stamper, file->location, cause);
        return bytes;
    }
    FOR_EACH (note, result.renewed)
        tell(stamper, &stamper->outcome->warnings, file->location, *note);
    const bool changes =
        result.bytes.size != bytes.size || memcmp(result.bytes.bytes, bytes.bytes, bytes.size) != 0;
    stamper->stamped->classes++;
    stamper->stamped->declaring += result.declares;
    stamper->stamped->changed += changes;
    return changes ? result.bytes : bytes;
}

static Bytes stamp_class_bytes(Stamper *stamper, const char *location, Bytes bytes) {
    Malformed why;
    const ClassFile *file =
        classfile_parse(stamper->arena, stamper->names, location, bytes.bytes, bytes.size, &why);
    if (!file)
        pass_over(stamper, location, why.cause);
    return file && !(file->access & ACC_MODULE) ? stamp_parsed(stamper, file, bytes) : bytes;
}

static bool has_ending(const char *name, const char *ending) {
    return strlen(name) >= strlen(ending) && strcasecmp(name + strlen(name) - strlen(ending), ending) == 0;
}

/* The name of a file that lies directly in META-INF; otherwise "". */
static const char *meta_file(const char *name) {
    static const char FOLDER[] = "META-INF/";
    const bool is_inside = strncasecmp(name, FOLDER, strlen(FOLDER)) == 0;
    return is_inside && !strchr(name + strlen(FOLDER), '/') ? name + strlen(FOLDER) : "";
}

static bool belongs_to_signature(const Entry *entry) {
    const char *name = meta_file(entry->name);
    return has_ending(name, ".SF") || has_ending(name, ".RSA") || has_ending(name, ".DSA") ||
           has_ending(name, ".EC") || strncasecmp(name, "SIG-", strlen("SIG-")) == 0;
}

/* NULL if the jar is not signed. */
static const char *signature_file(const Entries *entries) {
    FOR_EACH (entry, *entries)
        if (has_ending(meta_file(entry->name), ".SF"))
            return entry->name;
    return NULL;
}

static bool is_class(Stamper *stamper, const Entry *entry) {
    uint8_t head[CONTENT_HEAD_SIZE];
    if (is_litter(entry->name))
        return false;
    return content_by_name(entry->name) == CONTENT_CLASS ||
           content_of(entry->name, head, archive_peek(&stamper->archive, entry, head, sizeof head)) ==
               CONTENT_CLASS;
}

static EntryChange stamp_entry(Stamper *stamper, const char *path, const Entry *entry) {
    Arena *arena = stamper->arena;
    const char *location = arena_printf(arena, "%s!/%s", path, entry->name);
    Bytes old = {0};
    const char *cause =
        archive_read(&stamper->archive, entry, arena, arena, LARGEST_CLASS_FILE, &old.bytes, &old.size);
    if (cause)
        pass_over(stamper, location, cause);
    const Bytes new = cause ? old : stamp_class_bytes(stamper, location, old);
    return (EntryChange){.contents = new.bytes == old.bytes ? (Bytes){0} : new};
}

static Entries class_entries(Stamper *stamper, const char *path, const Entries *entries) {
    Entries classes = {0};
    uint64_t total = 0;
    FOR_EACH (entry, *entries)
        if (is_class(stamper, entry)) {
            const uint64_t size = archive_entry_size(&stamper->archive, entry);
            total += size <= LARGEST_CLASS_FILE ? size : 0; /* a larger one is never inflated */
            VEC_PUSH(stamper->arena, &classes, *entry);
        }
    if (total <= MOST_CLASS_BYTES_IN_ARCHIVE)
        return classes;
    fail(stamper, path,
         arena_printf(stamper->arena, "when inflated, its classes together are %s",
                      file_too_large(stamper->arena, MOST_CLASS_BYTES_IN_ARCHIVE)));
    return (Entries){0};
}

static Bytes stamp_archive(Stamper *stamper, const char *path, Bytes bytes) {
    Arena *arena = stamper->arena;
    const Entries entries = archive_entries(&stamper->archive, arena);
    const char *signature = signature_file(&entries);
    if (signature && !stamper->drop_signature) {
        fail(stamper, path,
             arena_printf(arena,
                          "the jar is signed (%s), and changing a class breaks its signature; annotate it "
                          "before signing, or pass --drop-signature",
                          signature));
        return bytes;
    }
    stamper->stamped->signatures_dropped += signature != NULL;
    EntryChange *changes = ARENA_ARRAY(arena, EntryChange, entries.count);
    const Entries classes = class_entries(stamper, path, &entries);
    FOR_EACH (entry, classes)
        changes[entry->index] = stamp_entry(stamper, path, entry);
    FOR_EACH (entry, entries)
        changes[entry->index].drop = signature && belongs_to_signature(entry);
    Bytes result;
    const char *cause = archive_with_changes(arena, bytes, changes, entries.count, &result);
    if (cause)
        fail(stamper, path, arena_printf(arena, "the archive cannot be rewritten: %s", cause));
    return result;
}

Bytes stamp_file(Stamper *stamper, const char *path, Bytes bytes) {
    if (content_of(path, bytes.bytes, bytes.size) == CONTENT_CLASS)
        return stamp_class_bytes(stamper, path, bytes);
    if (archive_open(&stamper->archive, stamper->arena, bytes.bytes, bytes.size))
        return bytes;
    const Bytes result = stamp_archive(stamper, path, bytes);
    archive_close(&stamper->archive);
    return result;
}
