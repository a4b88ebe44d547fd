#include "classfile/precedence.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"

static const char CLASS_ENDING[] = ".class";

static bool lies_in(const Entry *entry, const char *folder, const ClassFile *class) {
    if (!starts_with(entry->plain_name, folder))
        return false;
    const char *rest = entry->plain_name + strlen(folder);
    return starts_with(rest, class->name) && strcmp(rest + strlen(class->name), CLASS_ENDING) == 0;
}

Rank rank_of_class(const Entry *entry, const ClassFile *class) {
    if (lies_in(entry, "", class))
        return RANK_ROOT_CLASS;
    if (lies_in(entry, "WEB-INF/classes/", class))
        return RANK_WEB_CLASS;
    const bool is_packaged = lies_in(entry, "BOOT-INF/classes/", class) || lies_in(entry, "classes/", class);
    return is_packaged ? RANK_PACKAGED_CLASS : RANK_STRAY_CLASS;
}

static bool lies_directly_in(const Entry *entry, const char *folder) {
    return starts_with(entry->name, folder) && !strchr(entry->name + strlen(folder), '/');
}

Rank rank_of_archive(const Entry *entry) {
    if (lies_directly_in(entry, "WEB-INF/lib/") || lies_directly_in(entry, "BOOT-INF/lib/"))
        return RANK_BUNDLED_LIBRARY;
    if (lies_directly_in(entry, "lib/") || lies_directly_in(entry, "APP-INF/lib/") ||
        strcmp(entry->name, "classes.jar") == 0)
        return RANK_SHARED_LIBRARY;
    return ends_with(entry->name, ".war") ? RANK_WEB_MODULE : RANK_ARCHIVE;
}

const Entry *classpath_index(const Entries *entries) {
    FOR_EACH (entry, *entries)
        if (strcmp(entry->name, "BOOT-INF/classpath.idx") == 0 ||
            strcmp(entry->name, "WEB-INF/classpath.idx") == 0)
            return entry;
    return NULL;
}

/* Each line is a dash and a name in quotes. */
static size_t position_in(Arena *arena, const char *index, const Entry *entry) {
    const char *line = *index ? strstr(index, arena_printf(arena, "- \"%s\"", entry->name)) : NULL;
    return line ? (size_t)(line - index) : SIZE_MAX;
}

typedef struct {
    const Entry *entry;
    size_t position;
} Library;

static int compare_libraries(const void *left_library, const void *right_library) {
    const Library *left = left_library;
    const Library *right = right_library;
    if (left->position != right->position)
        return left->position < right->position ? -1 : 1;
    return (left->entry->index > right->entry->index) - (left->entry->index < right->entry->index);
}

Entries archives_in_order(Arena *arena, const Entries *entries, const char *index) {
    VEC(Library) libraries = {0};
    Entries ordered = {0};
    FOR_EACH (entry, *entries)
        if (may_be_archive(entry->content))
            VEC_PUSH(arena, &libraries, (Library){entry, position_in(arena, index, entry)});
    if (libraries.count)
        qsort(libraries.items, libraries.count, sizeof(Library), compare_libraries);
    FOR_EACH (library, libraries)
        VEC_PUSH(arena, &ordered, *library->entry);
    return ordered;
}

/* As the names of their files compare, so that the classes of a plain jar are in order already. */
static int compare_names(const ClassFile *left_class, const ClassFile *right_class) {
    const char *left = left_class->name;
    const char *right = right_class->name;
    for (; *left && *left == *right; left++)
        right++;
    return (uint8_t)(*left ? *left : *CLASS_ENDING) - (uint8_t)(*right ? *right : *CLASS_ENDING);
}

typedef struct {
    const ClassFile *class;
    uint32_t position;
} Arrival;

static int compare_arrivals(const void *left_arrival, const void *right_arrival) {
    const Arrival *left = left_arrival;
    const Arrival *right = right_arrival;
    const int by_name = compare_names(left->class, right->class);
    return by_name ? by_name : (left->position > right->position) - (left->position < right->position);
}

/* How many of the first `count` come before `class`, or have its name. */
static uint32_t count_up_to(const ClassFileList *classes, uint32_t count, const ClassFile *class) {
    uint32_t low = 0;
    while (low < count) {
        const uint32_t middle = low + (count - low) / 2;
        if (compare_names(classes->items[middle], class) <= 0)
            low = middle + 1;
        else
            count = middle;
    }
    return low;
}

/* The new ones are merged in from the back, so that thousands of paths do not cost a whole sort each. */
void sort_classes(Arena *scratch, ClassFileList *classes, uint32_t sorted) {
    uint32_t left = classes->count - sorted;
    Arrival *arrivals = ARENA_ARRAY(scratch, Arrival, left);
    for (uint32_t i = 0; i < left; i++)
        arrivals[i] = (Arrival){classes->items[sorted + i], i};
    qsort(arrivals, left, sizeof *arrivals, compare_arrivals);
    for (; left; left--) {
        const ClassFile *class = arrivals[left - 1].class;
        const uint32_t place = count_up_to(classes, sorted, class);
        memmove(classes->items + place + left, classes->items + place,
                (sorted - place) * sizeof(ClassFile *));
        classes->items[place + left - 1] = class;
        sorted = place;
    }
}
