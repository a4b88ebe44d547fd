#include "verifier/infer/observed/recording.h"

#include "annotations/spelling.h"
#include "base/text.h"

#define MAGIC "safejvml-runs "

enum { FORMAT_VERSION = 1, PLACE_WORDS = 4, ACCESS_WORDS = 11 };

static int hex_digit(char digit) {
    return is_digit(digit) ? digit - '0' : digit >= 'a' && digit <= 'f' ? digit - 'a' + 10 : -1;
}

/* Negative unless two hexadecimal digits stand there. */
static int hex_byte(const char *at) {
    return hex_digit(at[0]) < 0 || hex_digit(at[1]) < 0 ? -1 : hex_digit(at[0]) * 16 + hex_digit(at[1]);
}

static Name unescaped(const Recording *recording, const char *word, size_t length) {
    if (!memchr(word, '%', length))
        return names_intern(recording->names, recording->arena, word, length);
    Text text = {.arena = recording->arena};
    for (const char *at = word; at < word + length; at++) {
        const int byte = *at == '%' ? hex_byte(at + 1) : -1;
        text_add_bytes(&text, byte > 0 ? &(char){(char)byte} : at, 1);
        at += byte > 0 ? 2 : 0;
    }
    return names_intern_string(recording->names, recording->arena, text_string(&text));
}

static NameList words_of(const Recording *recording, const char *line) {
    NameList words = {0};
    for (;; line++) {
        const size_t length = strcspn(line, "\t");
        VEC_PUSH(recording->arena, &words, unescaped(recording, line, length));
        line += length;
        if (!*line)
            return words;
    }
}

static bool is(const char *word, const char *known) {
    return strcmp(word, known) == 0;
}

static bool read_place(const Name *words, CodeLine *place) {
    const char *number = words[3];
    *place = (CodeLine){words[0], words[1], words[2], read_number(&number)};
    return *words[3] && !*number;
}

static bool is_lock(const char *word) {
    return *word && strchr("mwr", *word) && word[1] == ':';
}

static bool read_access(Recording *recording, const Name *words, uint32_t count) {
    static const char *const SHARINGS[SHARING_COUNT] = {"alone", "before", "handed", "shared"};
    Sighting sighting = {words[0],
                         words[1],
                         words[2],
                         .writes = is(words[3], "write"),
                         .has_common_lock = is(words[9], "common"),
                         .thread = words[10]};
    while (sighting.sharing < SHARING_COUNT && !is(words[8], SHARINGS[sighting.sharing]))
        sighting.sharing++;
    bool is_valid = read_place(words + 4, &sighting.at) && sighting.sharing < SHARING_COUNT &&
                    (sighting.writes || is(words[3], "read"));
    for (uint32_t i = ACCESS_WORDS; i < count; i++) {
        is_valid &= is_lock(words[i]);
        VEC_PUSH(recording->arena, &sighting.locks, words[i]);
    }
    VEC_PUSH(recording->arena, &recording->sightings, sighting);
    return is_valid;
}

static bool read_bytes(Recording *recording, Name name, const char *digits) {
    const size_t size = strlen(digits) / 2;
    uint8_t *bytes = ARENA_ARRAY(recording->arena, uint8_t, size);
    for (size_t i = 0; i < size; i++) {
        if (hex_byte(digits + 2 * i) < 0)
            return false;
        bytes[i] = (uint8_t)hex_byte(digits + 2 * i);
    }
    FOR_EACH (earlier, recording->unfiled)
        if (earlier->name == name) {
            *earlier = (RecordedClass){name, bytes, size};
            return true;
        }
    VEC_PUSH(recording->arena, &recording->unfiled, (RecordedClass){name, bytes, size});
    return true;
}

/* No line is read twice, so a second one for a class has another hash. */
static void note_class(Recording *recording, Name name) {
    void **seen = map_slot(recording->arena, &recording->hashes, name, NULL);
    if (*seen)
        VEC_PUSH(recording->arena, &recording->changed, name);
    *seen = recording;
}

static bool read_words(Recording *recording, const char *kind, const Name *words, uint32_t count) {
    CodeLine place;
    if (is(kind, "access") && count >= ACCESS_WORDS)
        return read_access(recording, words, count);
    if (is(kind, "bytes") && count == 2)
        return read_bytes(recording, words[0], words[1]);
    if (is(kind, "call") && count == PLACE_WORDS && read_place(words, &place))
        VEC_PUSH(recording->arena, &recording->calls, place);
    else if (is(kind, "input") && count == 1)
        VEC_PUSH(recording->arena, &recording->inputs, words[0]);
    else if (is(kind, "library") && count == 1)
        VEC_PUSH(recording->arena, &recording->libraries, words[0]);
    else if (is(kind, "class") && count == 2)
        note_class(recording, words[0]);
    else
        return false;
    return true;
}

static bool read_line(Recording *recording, Name line) {
    if (is(line, "run")) {
        recording->runs++;
        return true;
    }
    void **known = map_slot(recording->arena, &recording->known_lines, line, NULL);
    if (*known)
        return true;
    *known = recording;
    VEC_PUSH(recording->arena, &recording->lines, line);
    const NameList words = words_of(recording, line);
    return read_words(recording, words.items[0], words.items + 1, words.count - 1);
}

static const char *read_version(const char **at) {
    if (!starts_with(*at, MAGIC))
        return "this is no recording of runs";
    *at += strlen(MAGIC);
    const unsigned version = read_number(at);
    if (version > FORMAT_VERSION)
        return "a newer safejvml made this recording";
    return version && **at == '\n' ? NULL : "this recording has no version";
}

const char *recording_add(Recording *recording, const char *name, const uint8_t *bytes, size_t size) {
    Arena *arena = recording->arena;
    Text text = {.arena = arena};
    text_add_bytes(&text, (const char *)bytes, size);
    const char *at = text_string(&text);
    const char *problem = read_version(&at);
    if (!problem && (strlen(text_string(&text)) != size || !ends_with(at, "\nend\n")))
        problem = "this recording is cut short";
    if (problem)
        return arena_printf(arena, "%s: %s", name, problem);
    for (unsigned number = 2; !is(++at, "end\n"); number++) {
        const size_t length = strcspn(at, "\n");
        if (!read_line(recording, names_intern(recording->names, arena, at, length)))
            return arena_printf(arena, "%s:%u: this line of the recording is damaged", name, number);
        at += length;
    }
    return NULL;
}

const char *recording_write(const Recording *recording) {
    Text text = {.arena = recording->arena};
    text_printf(&text, MAGIC "%d\n", FORMAT_VERSION);
    for (uint32_t i = 0; i < recording->runs; i++)
        text_add(&text, "run\n");
    FOR_EACH (line, recording->lines)
        text_printf(&text, "%s\n", *line);
    text_add(&text, "end\n");
    return text_string(&text);
}
