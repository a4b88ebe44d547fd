/* libsafejvml: checks compiled Java against its lock declarations.
 *
 *     safejvml *verifier = safejvml_new();
 *     safejvml_add_path(verifier, "shop.jar");
 *     safejvml_status status = safejvml_verify(verifier);
 *     const char *report = safejvml_report(verifier, SAFEJVML_JSON);
 *     ...
 *     safejvml_free(verifier);
 *
 * The library never prints, never exits and has no global state. One thread uses a handle at a time; separate
 * handles are independent. Strings that you pass are copied. Strings that you get are UTF-8, and belong to
 * the handle until its next run or its end. No argument may be NULL, except that of safejvml_free. */
#ifndef SAFEJVML_H
#define SAFEJVML_H

#include <stdbool.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct safejvml safejvml;

/* How a run ended. The numbers are the command's exit statuses. */
typedef enum {
    SAFEJVML_NO_FINDINGS = 0, /* which is no proof: the report says what was proved */
    SAFEJVML_FINDINGS = 1,
    SAFEJVML_BAD_INPUT = 2, /* some input was unreadable or malformed; the rest was still checked */
    SAFEJVML_FAULT = 3      /* memory ran out, or the library has a bug */
} safejvml_status;

typedef enum {
    SAFEJVML_TEXT = 0,
    SAFEJVML_COLORED_TEXT = 1, /* with a terminal's escape sequences */
    SAFEJVML_JSON = 2,
    SAFEJVML_SARIF = 3, /* this and the next only after safejvml_verify or safejvml_audit */
    SAFEJVML_HTML = 4
} safejvml_format;

/* Such as "0.1.0". */
const char *safejvml_version(void);

/* NULL if memory runs out. */
safejvml *safejvml_new(void);
void safejvml_free(safejvml *verifier);

/* Input. Files are read by each run, which also tells what is wrong with them. If memory runs out here, every
 * later run is a fault. */

/* A class file, an archive or a folder to check. */
void safejvml_add_path(safejvml *verifier, const char *path);
/* The same for a class file or an archive in memory. The bytes are copied; `name` is what messages call them.
 */
void safejvml_add_bytes(safejvml *verifier, const char *name, const void *bytes, size_t size);
/* One class file, archive or folder that is read for its declarations, but not reported on. */
void safejvml_add_classpath(safejvml *verifier, const char *path);
/* A .locks file. */
void safejvml_add_spec(safejvml *verifier, const char *path);
/* For safejvml_discover: a file that the agent's option `record` made, or what safejvml_merged_recording
 * gave. The bytes are copied. It gives NULL, or what is wrong with them, which that run would tell too. */
const char *safejvml_add_recording(safejvml *verifier, const char *name, const void *bytes, size_t size);

/* Options. */

/* Checks only the classes of the included packages, if there are any, and none of the excluded ones. The
 * others are read like the class path. `a.b` covers `a.b.c` too, and a class may be named. The closest match
 * decides. */
void safejvml_include(safejvml *verifier, const char *package);
void safejvml_exclude(safejvml *verifier, const char *package);
/* The Java release for which multi-release jars are read; 0, the default, is the newest. */
void safejvml_set_release(safejvml *verifier, unsigned release);
/* A baseline file. The findings that it accepts are only counted, and keep the verdict from being `proved`.
 */
void safejvml_set_baseline(safejvml *verifier, const char *path);
/* Makes safejvml_verify and safejvml_audit accept all that they would show, unless the input is bad.
 * safejvml_renewed_baseline then gives the new text for the file at `path`, with the reasons that the file
 * has, if it exists. The library does not write it. */
void safejvml_renew_baseline(safejvml *verifier, const char *path);
/* A folder with source files, at any depth. Reports then quote lines, and SARIF gives paths from there. */
void safejvml_add_source_root(safejvml *verifier, const char *path);
/* `tell` is called as a run enters each stage, such as "looking for races", on the thread that started the
 * run. It must not use the handle. Either argument may be NULL. */
void safejvml_set_progress(safejvml *verifier, void (*tell)(void *context, const char *stage), void *context);
/* Whether low-confidence findings are shown, or (the default) only counted. */
void safejvml_set_show_all(safejvml *verifier, bool show_all);
/* Whether safejvml_verify also demands that nothing is left undeclared. Only then can its verdict be
 * `proved`. */
void safejvml_set_strict(safejvml *verifier, bool strict);
/* The most threads that a run uses; 0, the default, is one for each processor. Results do not depend on it.
 */
void safejvml_set_jobs(safejvml *verifier, unsigned jobs);

/* Runs. Each replaces the results of the one before. */

safejvml_status safejvml_verify(safejvml *verifier);
/* Verifies, never strictly, and then reports likely races and deadlocks in what nobody declared. */
safejvml_status safejvml_audit(safejvml *verifier);
/* Infers declarations, and verifies the input with them. safejvml_inferred_spec then gives them as the text
 * of a .locks file; `name` is what the report calls that file, which the library does not write. The status
 * is SAFEJVML_NO_FINDINGS whenever there is a spec. After bad input, there is none. */
safejvml_status safejvml_infer(safejvml *verifier, const char *name);
/* Like safejvml_infer, but adds the declarations that the recorded runs kept to, even if other code breaks
 * them. If no path or bytes were added, it reads the classes from where those runs loaded them. */
safejvml_status safejvml_discover(safejvml *verifier, const char *name);
/* Lists the state before each instruction of `method`, which is `a.b.C.name`, perhaps followed by a
 * descriptor. */
safejvml_status safejvml_explain(safejvml *verifier, const char *method);
/* Copies the one path that was added to `output`, which may be that path, with the declarations of its
 * annotations and of the spec files in class-file attributes. It checks no code. After bad input, nothing is
 * written. A signed jar is bad input, unless `drop_signature`. */
safejvml_status safejvml_annotate(safejvml *verifier, const char *output, bool drop_signature);

/* Results of the last run. */

/* False if it found nothing to work on, so that its errors are all that a report could tell. */
bool safejvml_has_results(const safejvml *verifier);
/* NULL before the first run, after a fault, for an unknown format, and if memory runs out. Errors and
 * warnings are part of every format but text. */
const char *safejvml_report(safejvml *verifier, safejvml_format format);
/* NULL unless the last run was safejvml_infer or safejvml_discover, and made one. */
const char *safejvml_inferred_spec(const safejvml *verifier);
/* All the recordings as one, and a line on what they showed. NULL unless safejvml_discover made a spec. */
const char *safejvml_merged_recording(const safejvml *verifier);
const char *safejvml_discovery_summary(const safejvml *verifier);
/* NULL unless the last run made one; see safejvml_renew_baseline. */
const char *safejvml_renewed_baseline(const safejvml *verifier);
/* One line each, without a newline, and safe to print on a terminal. NULL when `index` is past the last. */
const char *safejvml_error(const safejvml *verifier, size_t index);
const char *safejvml_warning(const safejvml *verifier, size_t index);

/* "proved", "partial" or "rejected". NULL unless the run checked code. */
const char *safejvml_verdict(const safejvml *verifier);

/* Findings, in the report's order. They last as long as the handle's strings do. */

typedef struct safejvml_finding safejvml_finding;

/* Named as in the JSON report. */
typedef enum {
    SAFEJVML_RULE = 0,
    SAFEJVML_CONFIDENCE = 1,
    SAFEJVML_SUBJECT = 2,
    SAFEJVML_CLASS = 3,
    SAFEJVML_METHOD = 4,
    SAFEJVML_DESCRIPTOR = 5,
    SAFEJVML_FILE = 6,
    SAFEJVML_MESSAGE = 7,
    SAFEJVML_ADVICE = 8,
    SAFEJVML_FINGERPRINT = 9
} safejvml_part;

size_t safejvml_finding_count(const safejvml *verifier);
/* NULL when `index` is past the last, and if memory runs out. */
const safejvml_finding *safejvml_finding_at(safejvml *verifier, size_t index);
/* Safe to print on a terminal. NULL for what the class file does not tell. */
const char *safejvml_finding_text(const safejvml_finding *finding, safejvml_part part);
/* 0 if it is not known. */
unsigned long safejvml_finding_line(const safejvml_finding *finding);
/* -1 if the finding is at no instruction. */
long safejvml_finding_pc(const safejvml_finding *finding);

/* Checking classes one by one, as class loaders define them. This is a run too: it lasts until the next one,
 * and its results cover all classes so far. It goes by the specs, the baseline and the options, and not by
 * the paths. */

typedef struct safejvml_loader safejvml_loader;

/* With `enforces`, the caller will keep a class with findings from loading. Any status but
 * SAFEJVML_NO_FINDINGS comes with an error, and every check then is a fault. */
safejvml_status safejvml_start_loading(safejvml *verifier, bool enforces);
/* Optional, and of use only once, before the first loader: reads ahead what `main_class` (`a.b.Main`, or ""
 * for the one that the first jar's manifest names) leads to on `class_path` (`a.jar:classes`), for as long as
 * `has_time` says so. The checks of the first loader with these paths are faster for it, and otherwise the
 * same. */
void safejvml_warm_up(safejvml *verifier, const char *class_path, const char *main_class,
                      bool (*has_time)(void *context), void *context);
/* `parent` may be NULL. The classes of a loader that is not watched never come to safejvml_loader_check, and
 * count as loaded. NULL after a fault, which the calls below take too. A loader ends with the run at the
 * latest. */
safejvml_loader *safejvml_loader_new(safejvml *verifier, safejvml_loader *parent, bool is_watched);
void safejvml_loader_free(safejvml *verifier, safejvml_loader *loader);
/* A jar or folder from which the loader's classes can be read before they load, as a `file:` or `jar:` URL.
 */
void safejvml_loader_add_url(safejvml *verifier, safejvml_loader *loader, const char *url);
/* `name` is as in `a/b/C`, or NULL. `*message` is NULL for SAFEJVML_NO_FINDINGS, and otherwise tells why the
 * class must not load, until the next call. */
safejvml_status safejvml_loader_check(safejvml *verifier, safejvml_loader *loader, const char *name,
                                      const void *bytes, size_t size, const char **message);
/* Whether `package`, as safejvml_include takes it, covers the class `a/b/C`. */
bool safejvml_package_has(const char *package, const char *name);

#ifdef __cplusplus
}
#endif

#endif
