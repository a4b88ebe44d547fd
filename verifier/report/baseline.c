/* Reads a baseline, and matches findings against it. Only an entry's fingerprint and its `low` count; the
 * words before them are for people. */
#include "verifier/report/baseline.h"

#include <stdlib.h>
#include <sys/stat.h>

#include "base/file.h"
#include "base/saved_text.h"

enum { LARGEST_BASELINE = 256 << 20, FINGERPRINT_DIGITS = 16, MOST_ERRORS = 20 };

typedef struct {
    Arena *arena;
    const char *path;
    Strings *errors;
    Baseline *baseline;
    Strings comments; /* those since the last entry */
    uint32_t line, error_count;
    bool has_version, is_rewritten;
} Reader;

BaselineLine *baseline_line(const Baseline *baseline, uint64_t fingerprint) {
    return baseline ? map_get(&baseline->by_fingerprint, baseline, number_as_key(fingerprint)) : NULL;
}

bool baseline_accepts(Baseline *baseline, const Finding *finding) {
    BaselineLine *line = baseline_line(baseline, finding->fingerprint);
    if (!line || finding->rule == RULE_MALFORMED_CLASS ||
        (line->is_low && finding->confidence != CONFIDENCE_LOW))
        return false;
    line->is_matched = true;
    return true;
}

void baseline_list_stale(Arena *arena, const Baseline *baseline, Outcome *outcome) {
    FOR_EACH (line, baseline->lines)
        if (!(*line)->is_matched)
            VEC_PUSH(arena, &outcome->stale, (*line)->entry);
}

static void refuse(Reader *reader, const char *cause) {
    reader->error_count++;
    VEC_PUSH(reader->arena, reader->errors,
             arena_printf(reader->arena, "%s:%u: %s", reader->path, reader->line, cause));
}

/* In bytes; 0 if there is none. Text that is pasted from a web page has no-break spaces. */
static size_t blank_at(const char *text) {
    return *text == ' ' || *text == '\t' ? 1 : starts_with(text, "\xc2\xa0") ? 2 : 0;
}

/* Each run of blanks becomes one space, and none is left at either end. */
static char *squeezed(Arena *arena, const char *text, size_t length) {
    char *result = arena_alloc(arena, length + 1, 1);
    char *end = result;
    for (size_t i = 0; i < length;) {
        const size_t blank = blank_at(text + i);
        if (!blank)
            *end++ = text[i];
        else if (end != result && end[-1] != ' ')
            *end++ = ' ';
        i += blank ? blank : 1;
    }
    if (end != result && end[-1] == ' ')
        end[-1] = '\0';
    return result;
}

static Strings take_comments(Reader *reader) {
    const Strings comments = reader->comments;
    reader->comments = (Strings){0};
    return comments;
}

static void read_version(Reader *reader, const char *words) {
    const char *number = starts_with(words, BASELINE_HEADING) ? words + strlen(BASELINE_HEADING) : "";
    const unsigned long version = number[strspn(number, "0123456789")] ? 0 : strtoul(number, NULL, 10);
    if (!version)
        refuse(reader, "this is no baseline: it must start with the line 'safejvml baseline 1'");
    else if (version > BASELINE_VERSION)
        refuse(reader,
               arena_printf(reader->arena,
                            "a baseline of version %s needs a newer safejvml; this one reads version %d",
                            number, BASELINE_VERSION));
    reader->has_version = !reader->error_count;
    reader->baseline->opening = take_comments(reader);
}

static const char *cut_last_word(char *words) {
    char *space = strrchr(words, ' ');
    if (!space)
        return "";
    *space = '\0';
    return space + 1;
}

/* Merging two branches easily leaves an entry twice. */
static void merge_twin(Arena *arena, BaselineLine *first, const BaselineLine *twin) {
    const char *reason = first->entry.reason;
    if (twin->entry.reason && !(reason && strstr(reason, twin->entry.reason)))
        first->entry.reason =
            reason ? arena_printf(arena, "%s; %s", reason, twin->entry.reason) : twin->entry.reason;
    FOR_EACH (comment, twin->comments)
        VEC_PUSH(arena, &first->comments, *comment);
    first->is_low &= twin->is_low;
}

BaselineLine *baseline_put(Arena *arena, Baseline *baseline, const BaselineLine *line) {
    void **slot =
        map_slot(arena, &baseline->by_fingerprint, baseline, number_as_key(line->entry.fingerprint));
    if (*slot) {
        merge_twin(arena, *slot, line);
    } else {
        *slot = arena_copy(arena, line, sizeof *line);
        VEC_PUSH(arena, &baseline->lines, *slot);
    }
    return *slot;
}

static void read_entry(Reader *reader, char *words, const char *reason) {
    const bool is_conflict = starts_with(words, "<<<<<<<") || starts_with(words, "=======") ||
                             starts_with(words, ">>>>>>>") || starts_with(words, "|||||||");
    const char *last = cut_last_word(words);
    const bool is_low = strcmp(last, "low") == 0;
    const char *digits = is_low ? cut_last_word(words) : last;
    if (is_conflict)
        refuse(reader, "a merge conflict was left here");
    else if (strlen(digits) != FINGERPRINT_DIGITS || digits[strspn(digits, "0123456789abcdefABCDEF")])
        refuse(reader,
               "an entry ends with its fingerprint, 16 hexadecimal digits; a reason goes after a '#'");
    else
        baseline_put(reader->arena, reader->baseline,
                     &(BaselineLine){{reader->path, reader->line, words, *reason ? reason : NULL,
                                      strtoull(digits, NULL, 16)},
                                     take_comments(reader),
                                     .is_low = is_low});
}

static void read_line(Reader *reader, const char *line, size_t length) {
    const char *mark = memchr(line, '#', length);
    const size_t before = mark ? (size_t)(mark - line) : length;
    char *words = squeezed(reader->arena, line, before);
    if (*words && !reader->has_version)
        read_version(reader, words);
    else if (reader->is_rewritten && mark && memchr(mark, UNDECODABLE, length - before))
        refuse(reader, "writing would garble this line, which is not UTF-8; save the file as UTF-8");
    else if (*words)
        read_entry(reader, words, mark ? squeezed(reader->arena, mark + 1, length - before - 1) : "");
    else if (mark)
        VEC_PUSH(reader->arena, &reader->comments, squeezed(reader->arena, mark, length - before));
}

static void read_lines(Reader *reader, const char *text) {
    while (*text && reader->error_count < (reader->has_version ? MOST_ERRORS : 1)) {
        const size_t length = strcspn(text, "\n");
        reader->line++;
        read_line(reader, text, length);
        text += length + (text[length] != '\0');
    }
    reader->baseline->closing = take_comments(reader);
}

static Baseline *read_file(Arena *arena, const char *path, bool is_rewritten, Strings *errors) {
    Reader reader = {arena, path, errors, .baseline = ARENA_NEW(arena, Baseline),
                     .is_rewritten = is_rewritten};
    const uint8_t *bytes = NULL;
    size_t size = 0;
    const char *cause = file_read(arena, path, LARGEST_BASELINE, &bytes, &size);
    const char *text = cause ? NULL : saved_text_decode(arena, (const char *)bytes, size);
    if (text)
        read_lines(&reader, text);
    else if (!cause)
        cause = "this is no baseline: it is not text in UTF-8, or in UTF-16 with a byte-order mark";
    if (text && !reader.has_version && !reader.error_count && !is_rewritten)
        cause = "this is no baseline: it is empty; --write-baseline makes one";
    if (cause)
        VEC_PUSH(arena, errors, arena_printf(arena, "%s: %s", path, cause));
    return cause || reader.error_count ? NULL : reader.baseline;
}

Baseline *baseline_read(Arena *arena, const char *path, Strings *errors) {
    return read_file(arena, path, false, errors);
}

Baseline *baseline_read_if_any(Arena *arena, const char *path, Strings *errors) {
    struct stat status;
    const bool is_file = stat(path, &status) == 0 && S_ISREG(status.st_mode);
    return is_file ? read_file(arena, path, true, errors) : ARENA_NEW(arena, Baseline);
}
