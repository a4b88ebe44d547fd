/* Builds JSON documents. Jansson allocates outside the arena, so each value joins the document as soon as it
 * is made: when memory runs out, releasing the root releases everything. */
#ifndef VERIFIER_REPORT_JSON_TREE_H
#define VERIFIER_REPORT_JSON_TREE_H

#include <jansson.h>

#include "verifier/report/report.h"

typedef struct {
    const char *(*escape)(Arena *arena, const char *raw); /* one of escape.h's, for every string */
    bool is_compact;
} JsonStyle;

/* An object or array in the document. */
typedef struct {
    Arena *arena;
    const JsonStyle *style;
    json_t *value;
} Node;

/* `key` is NULL for an array's next element. */
Node put_object(Node parent, const char *key);
Node put_array(Node parent, const char *key);
void put_string(Node parent, const char *key, const char *raw); /* NULL is null */
void put_strings(Node parent, const char *key, const Strings *strings);
void put_number(Node parent, const char *key, int64_t number);
void put_number_if(Node parent, const char *key, int64_t number, bool is_known);
void put_boolean(Node parent, const char *key, bool truth);

/* One object, which `fill` completes, in ASCII and with a newline. */
const char *json_document(Arena *arena, JsonStyle style, void (*fill)(Node root, const Report *report),
                          const Report *report);

#endif
