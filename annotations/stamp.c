/* The layout: one function for each structure of docs/attributes.md. */
#include "annotations/stamp_codec.h"
#include "classfile/descriptor.h"

enum { LENT = 1, NO_WRITE = 2, MOST_PATH_DIGITS = 3 };
enum {
    KNOWN_TRAITS = TRAIT_LOCK | TRAIT_NONREENTRANT | TRAIT_UNSYNCHRONIZED | TRAIT_THREADSAFE |
                   TRAIT_IMMUTABLE | TRAIT_VIEW | TRAIT_TASK
};

/* What came from a spec is in no source file, so findings about it point at the class file. */
static Origin origin_of(const Codec *codec, bool from_spec) {
    return (Origin){.file = from_spec ? codec->in.file->location : NULL};
}

static bool is_type_path(const char *path) {
    for (path += strspn(path, "["); *path; path += strspn(path, "[")) {
        const size_t digits = strspn(path, "0123456789");
        if (!digits || digits > MOST_PATH_DIGITS || path[digits] != ';')
            return false;
        path += digits + 1;
    }
    return true;
}

static void code_owners_at(Codec *codec, OwnersAt *place) {
    code_text(codec, &place->path);
    codec_require(codec, is_type_path(place->path), "an ill-formed type path");
    code_texts(codec, &place->owners);
    codec_require(codec, place->owners.count, "an empty list of owners");
}

static void code_type(Codec *codec, TypeDecl *type) {
    const uint32_t promises =
        code_number(codec, (type->lent ? LENT : 0U) | (type->no_write ? NO_WRITE : 0U), 1);
    codec_require(codec, promises <= (LENT | NO_WRITE), "an unknown promise about a type");
    if (codec->reads)
        *type = (TypeDecl){.lent = promises & LENT, .no_write = promises & NO_WRITE};
    CODE_COUNT(codec, type->owners);
    codec_require(codec, type->owners.count <= MAX_OWNED_PLACES, "a type with owners in over 255 places");
    FOR_EACH (place, type->owners) {
        code_owners_at(codec, place);
        for (const OwnersAt *earlier = type->owners.items; earlier != place; earlier++)
            codec_require(codec, earlier->path != place->path, "two lists of owners for one type");
    }
}

static void code_owner_parameters(Codec *codec, OwnerParameters *owners) {
    code_texts(codec, &owners->formals);
    CODE_COUNT(codec, owners->where);
    FOR_EACH (constraint, owners->where) {
        code_text(codec, constraint);
        codec_require(codec, strstr(*constraint, " >= "), "a 'where' that is not of the form 'a >= b'");
    }
}

static void code_supertype(Codec *codec, SupertypeDecl *supertype) {
    code_text(codec, &supertype->name);
    codec_require(codec, class_name_is_valid(supertype->name), "an ill-formed name of a supertype");
    code_type(codec, &supertype->type);
}

static void code_level(Codec *codec, LevelDecl *level, Origin origin) {
    if (codec->reads)
        level->origin = origin;
    code_text(codec, &level->name);
    code_texts(codec, &level->below);
    code_texts(codec, &level->above);
}

static const ClassDecl *code_class(Codec *codec, const ClassDecl *given, bool from_spec) {
    ClassDecl decl =
        given ? *given : (ClassDecl){codec->in.file->name, .origin = origin_of(codec, from_spec)};
    code_owner_parameters(codec, &decl.owners);
    CODE_COUNT(codec, decl.supertypes);
    FOR_EACH (supertype, decl.supertypes)
        code_supertype(codec, supertype);
    CODE_COUNT(codec, decl.levels);
    FOR_EACH (level, decl.levels)
        code_level(codec, level, decl.origin);
    code_optional(codec, &decl.trusted, code_prose);
    if (from_spec)
        decl.traits = code_number(codec, decl.traits, 2);
    codec_require(codec, !(decl.traits & ~(unsigned)KNOWN_TRAITS), "an unknown trait");
    return given ? given : arena_copy(codec->arena, &decl, sizeof decl);
}

static const FieldDecl *code_field(Codec *codec, const FieldDecl *given, bool from_spec) {
    FieldDecl decl =
        given ? *given : (FieldDecl){codec->stamp->member->name, .origin = origin_of(codec, from_spec)};
    code_texts(codec, &decl.guards);
    code_type(codec, &decl.type);
    code_optional(codec, &decl.during, code_text);
    code_optional(codec, &decl.trusted, code_prose);
    return given ? given : arena_copy(codec->arena, &decl, sizeof decl);
}

static void code_signature(Codec *codec, MethodDecl *decl) {
    code_owner_parameters(codec, &decl->owners);
    code_type(codec, &decl->receiver);
    code_type(codec, &decl->result);
    CODE_COUNT(codec, decl->parameters);
    FOR_EACH (parameter, decl->parameters)
        code_type(codec, parameter);
    codec_require(codec, decl->parameters.count <= MAX_PARAMETERS, "more than 255 parameters");
}

/* Owners whose instruction is gone are left out, and make the stamp stale. */
static void code_specified_sites(Codec *codec, MethodDecl *decl) {
    uint32_t kept = 0;
    CODE_COUNT(codec, decl->in_code);
    FOR_EACH (site, decl->in_code) {
        const bool is_there = code_position(codec, &site->pc);
        code_owners_at(codec, &site->owners);
        if (codec->reads && is_there)
            decl->in_code.items[kept++] = *site;
    }
    if (codec->reads)
        decl->in_code.count = kept;
}

static void code_annotated_sites(Codec *codec, Stamp *stamp) {
    uint32_t kept = 0;
    CODE_COUNT(codec, stamp->in_code);
    FOR_EACH (site, stamp->in_code) {
        const bool is_there = code_position(codec, &site->pc);
        const bool is_cast = code_flag(codec, site->is_cast);
        code_type(codec, &site->type);
        if (codec->reads && is_there)
            stamp->in_code.items[kept++] = (CodeTypeDecl){stamp->member, site->pc, site->type, is_cast};
    }
    if (codec->reads)
        stamp->in_code.count = kept;
}

static const MethodDecl *code_method(Codec *codec, const MethodDecl *given, bool from_spec) {
    const MemberInfo *member = codec->stamp->member;
    MethodDecl decl =
        given ? *given
              : (MethodDecl){member->name, member->descriptor, .origin = origin_of(codec, from_spec)};
    code_texts(codec, &decl.guards);
    code_texts(codec, &decl.requires);
    decl.has_locks = code_flag(codec, decl.has_locks);
    if (decl.has_locks)
        code_texts(codec, &decl.locks);
    code_signature(codec, &decl);
    code_optional(codec, &decl.during, code_text);
    code_optional(codec, &decl.after, code_text);
    code_optional(codec, &decl.trusted, code_prose);
    if (from_spec) {
        code_specified_sites(codec, &decl);
        CODE_COUNT(codec, decl.summary);
        FOR_EACH (clause, decl.summary)
            code_clause(codec, clause);
    }
    return given ? given : arena_copy(codec->arena, &decl, sizeof decl);
}

static void code_layer(Codec *codec, Layer *layer, bool from_spec) {
    const MemberInfo *member = codec->stamp->member;
    if (!code_flag(codec, !layer_is_empty(*layer)))
        return;
    if (!member)
        layer->class = code_class(codec, layer->class, from_spec);
    else if (member_is_method(member))
        layer->method = code_method(codec, layer->method, from_spec);
    else
        layer->field = code_field(codec, layer->field, from_spec);
}

static void code_version(Codec *codec) {
    const uint32_t version = code_number(codec, STAMP_VERSION, 2);
    if (version > STAMP_VERSION)
        reader_refuse(&codec->in, codec->in.at - 2,
                      arena_printf(codec->arena,
                                   "a " STAMP_NAME " attribute has format version %u, and this safejvml "
                                   "reads only version %d; use a newer safejvml",
                                   version, STAMP_VERSION));
    codec_require(codec, version, "format version 0");
}

static void code_stamp(Codec *codec) {
    Stamp *stamp = codec->stamp;
    code_version(codec);
    code_layer(codec, &stamp->annotated, false);
    if (stamp->member && member_is_method(stamp->member))
        code_annotated_sites(codec, stamp);
    code_texts(codec, &stamp->faults);
    code_layer(codec, &stamp->specified, true);
}

void stamp_decode(Arena *arena, Names *names, Reader reader, Stamp *stamp) {
    reader.overrun = "a " STAMP_NAME " attribute is too short for its contents";
    Codec codec = {arena, names, .reads = true, .in = reader, .stamp = stamp};
    code_stamp(&codec);
    codec_require(&codec, codec.in.at == codec.in.end, "bytes after its contents");
}

static bool try_to_encode(Codec *codec) {
    if (setjmp(codec->in.refusal->exit))
        return false;
    code_stamp(codec);
    return true;
}

const char *stamp_encode(Arena *arena, const ClassFile *file, const Stamp *stamp, Bytes *result) {
    Malformed why = {0};
    Refusal refusal = {.why = &why};
    Stamp copy = *stamp;
    Codec codec = {arena, .in = {file, .refusal = &refusal}, .out.arena = arena, .stamp = &copy};
    const bool fits = try_to_encode(&codec);
    *result = (Bytes){(const uint8_t *)codec.out.bytes, codec.out.length};
    return fits ? NULL : why.cause;
}
