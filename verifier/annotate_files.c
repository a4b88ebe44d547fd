/* Unlike the loader, this takes every class: which of several versions a JVM will load is not known yet. */
#include "verifier/annotate_files.h"

#include <strings.h>

#include "base/text.h"
#include "classfile/archive_writer.h"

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

static Bytes stamp_archive(Stamper *stamper, const char *location, Bytes bytes);

static Bytes stamp_contents(Stamper *stamper, const char *location, Content content, Bytes bytes) {
    if (content == CONTENT_CLASS)
        return stamp_class_bytes(stamper, location, bytes);
    const bool is_archive = content == CONTENT_ARCHIVE || script_holds_archive(bytes.bytes, bytes.size);
    return is_archive ? stamp_archive(stamper, location, bytes) : bytes;
}

static EntryChange stamp_entry(Stamper *stamper, Archive *archive, const char *path, const Entry *entry) {
    Arena *arena = stamper->arena;
    const char *location = arena_printf(arena, "%s!/%s", path, entry->name);
    Bytes old = {0};
    const char *cause =
        archive_read(archive, entry, arena, arena, largest_entry(entry->content), &old.bytes, &old.size);
    if (cause)
        pass_over(stamper, location, cause);
    const Bytes new = cause ? old : stamp_contents(stamper, location, entry->content, old);
    if (new.bytes == old.bytes)
        return (EntryChange){0};
    if (entry->content != CONTENT_CLASS)
        tell(stamper, &stamper->outcome->warnings, location,
             "this nested archive holds declarations, so it was rewritten too");
    return (EntryChange){.contents = new};
}

static void classify_entries(Archive *archive) {
    FOR_EACH (entry, archive->entries) {
        const Content content =
            is_litter(entry->name) ? CONTENT_OTHER : archive_entry_content(archive, entry);
        entry->content = archive->is_jmod && content != CONTENT_CLASS ? CONTENT_OTHER : content;
    }
}

static EntryChange *stamp_entries(Stamper *stamper, Archive *archive, const char *location) {
    classify_entries(archive);
    const char *cause = nest_reserve(&stamper->nest, stamper->arena, location, &archive->entries);
    if (cause)
        fail(stamper, location, cause);
    EntryChange *changes = ARENA_ARRAY(stamper->arena, EntryChange, archive->entries.count);
    FOR_EACH (entry, archive->entries)
        if (entry->content != CONTENT_OTHER && !stamper->nest.is_past_limit)
            changes[entry->index] = stamp_entry(stamper, archive, location, entry);
    return changes;
}

static const char *why_signed(Stamper *stamper, const char *signature) {
    return arena_printf(stamper->arena,
                        "the jar is signed (%s), and changing a class breaks its signature; annotate it "
                        "before signing, or pass --drop-signature",
                        signature);
}

static Bytes rewrite(Stamper *stamper, const Archive *archive, const char *location, Bytes bytes,
                     EntryChange *changes) {
    const bool is_signed = signature_file(&archive->entries) != NULL;
    stamper->stamped->signatures_dropped += is_signed;
    FOR_EACH (entry, archive->entries)
        changes[entry->index].drop = is_signed && belongs_to_signature(entry);
    Bytes result;
    const char *cause = archive_with_changes(stamper->arena, bytes, changes, archive->entries.count, &result);
    if (cause)
        fail(stamper, location, arena_printf(stamper->arena, "the archive cannot be rewritten: %s", cause));
    return result;
}

static Bytes stamp_outermost(Stamper *stamper, Archive *archive, const char *location, Bytes bytes) {
    const char *signature = signature_file(&archive->entries);
    if (signature && !stamper->drop_signature) {
        fail(stamper, location, why_signed(stamper, signature));
        return bytes;
    }
    return rewrite(stamper, archive, location, bytes, stamp_entries(stamper, archive, location));
}

/* A signed library is seldom the user's own, and may need its signature to run. So it is no reason to refuse
 * the application, and it keeps its signature unless a class in it changes. */
static Bytes stamp_nested(Stamper *stamper, Archive *archive, const char *location, Bytes bytes) {
    const Stamped before = *stamper->stamped;
    const char *signature = signature_file(&archive->entries);
    EntryChange *changes = stamp_entries(stamper, archive, location);
    if (stamper->stamped->changed == before.changed)
        return bytes;
    if (!signature || stamper->drop_signature)
        return rewrite(stamper, archive, location, bytes, changes);
    pass_over(stamper, location, why_signed(stamper, signature));
    *stamper->stamped = before;
    return bytes;
}

static Bytes stamp_archive(Stamper *stamper, const char *location, Bytes bytes) {
    Archive *archive = NULL;
    const bool is_nested = stamper->nest.depth;
    const char *cause = nest_open(&stamper->nest, stamper->arena, bytes.bytes, bytes.size, &archive);
    if (cause) {
        (stamper->nest.is_past_limit ? fail : pass_over)(stamper, location, cause);
        return bytes;
    }
    const Bytes result = (is_nested ? stamp_nested : stamp_outermost)(stamper, archive, location, bytes);
    nest_close(&stamper->nest);
    return result;
}

Bytes stamp_file(Stamper *stamper, const char *path, Bytes bytes) {
    return stamp_contents(stamper, path, content_of(path, bytes.bytes, bytes.size), bytes);
}
