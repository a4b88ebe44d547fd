/* Numbers, text, lists and places in code. */
#include "annotations/stamp_codec.h"

/* Room for two of the longest expressions that an annotation may have, as in `a >= b`. */
enum { LONGEST_TEXT = 4096 };

void codec_require(const Codec *codec, bool holds, const char *complaint) {
    if (!holds)
        reader_refuse(&codec->in, codec->in.at,
                      arena_printf(codec->arena, "a " STAMP_NAME " attribute %s %s",
                                   codec->reads ? "has" : "cannot hold", complaint));
}

uint32_t code_number(Codec *codec, uint32_t value, unsigned size) {
    if (codec->reads)
        return size == 1 ? read_u1(&codec->in) : read_u2(&codec->in);
    codec_require(codec, value >> 8 * size == 0, "a list or a text longer than 65535");
    while (size--)
        text_add_bytes(&codec->out, &(char){(char)(value >> 8 * size)}, 1);
    return value;
}

bool code_flag(Codec *codec, bool value) {
    const uint32_t number = code_number(codec, value, 1);
    codec_require(codec, number <= 1, "a flag that is neither 0 nor 1");
    return number;
}

void code_prose(Codec *codec, Name *text) {
    const uint32_t length = code_number(codec, codec->reads ? 0 : (uint32_t)strlen(*text), 2);
    const uint8_t *bytes = codec->reads ? read_bytes(&codec->in, length) : (const uint8_t *)*text;
    codec_require(codec, is_modified_utf8(bytes, length), "text that is not in modified UTF-8");
    if (codec->reads)
        *text = names_intern(codec->names, codec->arena, (const char *)bytes, length);
    else
        text_add_bytes(&codec->out, *text, length);
}

void code_text(Codec *codec, Name *text) {
    code_prose(codec, text);
    codec_require(codec, strlen(*text) <= LONGEST_TEXT, "a name or an expression of more than 4096 bytes");
}

void code_optional(Codec *codec, Name *text, void (*code)(Codec *, Name *)) {
    if (code_flag(codec, *text))
        code(codec, text);
}

void *code_room(Codec *codec, uint32_t *count, size_t size) {
    *count = read_u2(&codec->in);
    reader_expect(&codec->in, *count);
    return *count ? arena_alloc(codec->arena, *count, size) : NULL;
}

void code_texts(Codec *codec, NameList *texts) {
    CODE_COUNT(codec, *texts);
    FOR_EACH (text, *texts)
        code_text(codec, text);
}

bool code_position(Codec *codec, uint32_t *pc) {
    if (!codec->anchors)
        codec->anchors = anchors_of(codec->arena, codec->in.file, codec->stamp->member, codec->in.refusal);
    Anchor anchor = {0};
    if (!codec->reads)
        codec_require(codec, anchor_at(codec->anchors, *pc, &anchor),
                      arena_printf(codec->arena, "owners for pc %u, where no instruction starts", *pc));
    anchor.kind = code_number(codec, anchor.kind, 1);
    codec_require(codec, anchor.kind < ANCHOR_KINDS, "an unknown kind of instruction");
    code_prose(codec, &anchor.type);
    anchor.ordinal = code_number(codec, anchor.ordinal, 2);
    anchor.count = code_number(codec, anchor.count, 2);
    codec_require(codec, anchor.ordinal < anchor.count, "an instruction's ordinal beyond its count");
    if (!codec->reads || anchor_find(codec->anchors, &anchor, pc))
        return true;
    codec->stamp->stale = "gives owners to a 'new' or a cast, but the method's code has changed since";
    return false;
}
