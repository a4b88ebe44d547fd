/* URLs as class paths have them. */
#ifndef BASE_URL_H
#define BASE_URL_H

#include "base/arena.h"

/* The path that a `file:` URL or a relative one stands for. What lies in a jar, by `jar:` or by Spring Boot's
 * `nested:`, becomes `app.jar!/lib/a.jar`. NULL for anything that is not on this machine's disks. */
char *url_to_path(Arena *arena, const char *url);

#endif
