/* Reading files. Those that read return NULL, or the cause of failure. None waits for a named pipe's writer
 * to turn up: a pipe that nobody has open reads as empty. */
#ifndef BASE_FILE_H
#define BASE_FILE_H

#include <stdint.h>

#include "base/arena.h"

/* Reads a whole file or pipe, unless it holds more than `limit` bytes. */
const char *file_read(Arena *arena, const char *path, size_t limit, const uint8_t **bytes, size_t *size);

/* Reads the first `*size` bytes, and lowers `*size` if there are fewer. */
const char *file_peek(Arena *arena, const char *path, uint8_t *bytes, size_t *size);

/* What an `errno` value means. Unlike strerror, it is safe on any thread. */
const char *file_error(Arena *arena, int number);

/* The cause to give for something of more than `limit` bytes. */
const char *file_too_large(Arena *arena, uint64_t limit);

/* A descriptor for reading, or -1. Its reads wait for a slow writer. */
int file_open(const char *path);

#endif
