#include "verifier/report/json_tree.h"

static Node put(Node parent, const char *key, json_t *value) {
    if (key ? json_object_set_new(parent.value, key, value) : json_array_append_new(parent.value, value))
        arena_fail(parent.arena);
    return (Node){parent.arena, parent.style, value};
}

Node put_object(Node parent, const char *key) {
    return put(parent, key, json_object());
}

Node put_array(Node parent, const char *key) {
    return put(parent, key, json_array());
}

void put_string(Node parent, const char *key, const char *raw) {
    put(parent, key, raw ? json_string(parent.style->escape(parent.arena, raw)) : json_null());
}

void put_strings(Node parent, const char *key, const Strings *strings) {
    const Node array = put_array(parent, key);
    FOR_EACH (string, *strings)
        put_string(array, NULL, *string);
}

void put_number(Node parent, const char *key, int64_t number) {
    put(parent, key, json_integer(number));
}

void put_number_if(Node parent, const char *key, int64_t number, bool is_known) {
    put(parent, key, is_known ? json_integer(number) : json_null());
}

void put_boolean(Node parent, const char *key, bool truth) {
    put(parent, key, json_boolean(truth));
}

/* NULL when memory runs out. The text is measured first, so that no jump passes through Jansson. In ASCII, no
 * bidi or C1 control reaches a terminal. */
static const char *dump(Node root, void (*fill)(Node, const Report *), const Report *report) {
    if (setjmp(*root.arena->exhausted))
        return NULL;
    fill(root, report);
    const size_t layout = JSON_ENSURE_ASCII | (root.style->is_compact ? JSON_COMPACT : JSON_INDENT(2));
    const size_t length = json_dumpb(root.value, NULL, 0, layout);
    char *text = arena_alloc(root.arena, length + sizeof "\n", 1);
    text[length] = '\n';
    return length && json_dumpb(root.value, text, length, layout) == length ? text : NULL;
}

const char *json_document(Arena *arena, JsonStyle style, void (*fill)(Node root, const Report *report),
                          const Report *report) {
    jmp_buf *const outer = arena->exhausted;
    jmp_buf exhausted;
    arena->exhausted = &exhausted;
    const Node root = {arena, &style, json_object()};
    const char *text = dump(root, fill, report);
    json_decref(root.value);
    arena->exhausted = outer;
    if (!text)
        arena_fail(arena);
    return text;
}
