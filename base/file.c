#include "base/file.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/text.h"

enum { FIRST_PIPE_BUFFER = 64 * 1024, MEBIBYTE = 1024 * 1024, LONGEST_ERROR = 128 };

const char *file_error(Arena *arena, int number) {
    char message[LONGEST_ERROR];
    if (strerror_r(number, message, sizeof message) != 0)
        return arena_printf(arena, "system error %d", number);
    message[0] = (char)tolower((unsigned char)message[0]);
    return arena_printf(arena, "%s", message);
}

const char *file_too_large(Arena *arena, uint64_t limit) {
    if (limit >= MEBIBYTE && limit % MEBIBYTE == 0)
        return arena_printf(arena, "larger than the limit of %" PRIu64 " MiB", limit / MEBIBYTE);
    return arena_printf(arena, "larger than the limit of %" PRIu64 " bytes", limit);
}

int file_open(const char *path) {
    const int file = open(path, O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
    if (file >= 0)
        (void)fcntl(file, F_SETFL, 0);
    return file;
}

/* Reads until the buffer is full or the file ends. Returns 0 or an `errno` value. */
static int fill(int file, uint8_t *buffer, size_t capacity, size_t *filled) {
    while (*filled < capacity) {
        const ssize_t count = read(file, buffer + *filled, capacity - *filled);
        if (count == 0)
            break;
        if (count > 0)
            *filled += (size_t)count;
        else if (errno != EINTR)
            return errno;
    }
    return 0;
}

/* The buffer has room for a byte more than expected, which tells whether the end was reached. */
static int read_to_end(Arena *arena, int file, size_t limit, const uint8_t **bytes, size_t *size) {
    struct stat status;
    if (fstat(file, &status) != 0)
        return errno;
    if (S_ISREG(status.st_mode) && (uintmax_t)status.st_size > limit)
        return EFBIG;
    size_t expected = S_ISREG(status.st_mode) ? (size_t)status.st_size : FIRST_PIPE_BUFFER;
    for (;; expected = 2 * expected + FIRST_PIPE_BUFFER) {
        const size_t capacity = (expected < limit ? expected : limit) + 1;
        uint8_t *buffer = arena_alloc_raw(arena, capacity);
        if (*size)
            memcpy(buffer, *bytes, *size);
        *bytes = buffer;
        const int error = fill(file, buffer, capacity, size);
        if (error || *size < capacity)
            return error;
        if (*size > limit)
            return EFBIG;
    }
}

/* Stands between the arena and its `exhausted` point, so that the caller gets to close the file. */
static int read_or_run_out(Arena *arena, int file, size_t limit, const uint8_t **bytes, size_t *size) {
    jmp_buf *const outer = arena->exhausted;
    jmp_buf exhausted;
    if (setjmp(exhausted)) {
        arena->exhausted = outer;
        return ENOMEM;
    }
    arena->exhausted = &exhausted;
    const int error = read_to_end(arena, file, limit, bytes, size);
    arena->exhausted = outer;
    return error;
}

const char *file_read(Arena *arena, const char *path, size_t limit, const uint8_t **bytes, size_t *size) {
    *bytes = NULL;
    *size = 0;
    const int file = file_open(path);
    if (file < 0)
        return file_error(arena, errno);
    const int error = read_or_run_out(arena, file, limit, bytes, size);
    close(file);
    if (error == EFBIG)
        return file_too_large(arena, limit);
    return error ? file_error(arena, error) : NULL;
}

const char *file_peek(Arena *arena, const char *path, uint8_t *bytes, size_t *size) {
    const size_t wanted = *size;
    *size = 0;
    const int file = file_open(path);
    if (file < 0)
        return file_error(arena, errno);
    const int error = fill(file, bytes, wanted, size);
    close(file);
    return error ? file_error(arena, error) : NULL;
}
