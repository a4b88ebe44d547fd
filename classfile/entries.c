#include "classfile/entries.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/text.h"

#define VERSIONS "META-INF/versions/"

/* The jar specification starts at 9, but from 9 on the JDK also looks under 8. */
enum { FIRST_VERSIONED_RELEASE = 8, MOST_RELEASE_DIGITS = 9 };

const Entry *entries_manifest(const Entries *entries) {
    for (uint32_t i = entries->count; i--;)
        if (strcasecmp(entries->items[i].name, "META-INF/MANIFEST.MF") == 0)
            return &entries->items[i];
    return NULL;
}

/* False if the JVM would never look in that folder. */
static bool split_release(Entry *entry) {
    const char *number = entry->name + strlen(VERSIONS);
    const size_t digits = strspn(number, "0123456789");
    if (number[digits] != '/' || *number == '0' || digits > MOST_RELEASE_DIGITS)
        return false;
    entry->release = (uint32_t)strtoul(number, NULL, 10);
    entry->plain_name = number + digits + 1;
    return entry->release >= FIRST_VERSIONED_RELEASE;
}

bool is_litter(const char *name) {
    return starts_with(last_part(name), "._");
}

static bool is_wanted(Entry *entry, uint32_t release) {
    if (is_litter(entry->name) || strcmp(last_part(entry->name), "module-info.class") == 0)
        return false;
    entry->plain_name = entry->name;
    return !starts_with(entry->name, VERSIONS) ||
           (release > FIRST_VERSIONED_RELEASE && split_release(entry) && entry->release <= release);
}

/* Of entries with one plain name, the one that wins comes first. */
static int compare_entries(const void *left_entry, const void *right_entry) {
    const Entry *left = left_entry;
    const Entry *right = right_entry;
    const int by_name = strcmp(left->plain_name, right->plain_name);
    if (by_name)
        return by_name;
    if (left->release != right->release)
        return left->release > right->release ? -1 : 1;
    return (left->index < right->index) - (left->index > right->index);
}

static void drop_losers(Entries *entries) {
    Entry *winner = entries->items;
    for (uint32_t i = 1; i < entries->count; i++) {
        const Entry *entry = &entries->items[i];
        if (strcmp(entry->plain_name, winner->plain_name) != 0)
            *++winner = *entry;
        else if (entry->release == winner->release)
            winner->has_twin = true;
    }
    entries->count = (uint32_t)(winner - entries->items) + 1;
}

void entries_select(Entries *entries, uint32_t release) {
    uint32_t kept = 0;
    FOR_EACH (entry, *entries)
        if (is_wanted(entry, release))
            entries->items[kept++] = *entry;
    entries->count = kept;
    if (!kept)
        return;
    qsort(entries->items, kept, sizeof(Entry), compare_entries);
    drop_losers(entries);
}
