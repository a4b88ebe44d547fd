#include "verifier/cli/launch.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/text.h"
#include "verifier/console/complain.h"

#define AGENT "libsafejvml-agent.so"
#define TOOL_OPTIONS "JAVA_TOOL_OPTIONS"

enum { CANNOT_RUN = 126, NOT_FOUND = 127, KILLED = 128 };

extern char **environ; /* NOLINT(readability-redundant-declaration): POSIX has no header for it */

static const int RELAYED[] = {SIGHUP, SIGINT, SIGQUIT, SIGTERM};

static volatile sig_atomic_t recipient, last_signal;

bool is_java(const char *program) {
    return strcmp(program, "java") == 0 || ends_with(program, "/java");
}

static const char *find_agent(Arena *arena) {
    static const char *const PLACES[] = {"", "/../lib"};
    char self[PATH_MAX] = "";
    const char *folder = readlink("/proc/self/exe", self, sizeof self - 1) > 0 ? dirname(self) : ".";
    for (size_t i = 0; i < COUNT_OF(PLACES); i++) {
        const char *path = arena_printf(arena, "%s%s/" AGENT, folder, PLACES[i]);
        if (access(path, R_OK) == 0)
            return path;
    }
    complain("discover needs " AGENT ", which is neither in %s nor in %s/../lib", folder, folder);
    return NULL;
}

static bool add_packages(Text *flag, const char *option, const Paths *packages) {
    FOR_EACH (package, *packages) {
        if (strpbrk(*package, ",:\""))
            return complain("'%s' is no package; give --%s once for each", *package, option);
        text_printf(flag, ",%s=%s", option, *package);
    }
    return true;
}

const char *agent_flag(Arena *arena, const Arguments *arguments, const char *folder) {
    const char *agent = find_agent(arena);
    if (!agent)
        return NULL;
    if (strpbrk(agent, "=\"")) {
        complain("a JVM cannot be given %s, because of the = or \" in its path", agent);
        return NULL;
    }
    Text flag = {.arena = arena};
    text_printf(&flag, "-agentpath:%s=record=%s", agent, folder);
    return add_packages(&flag, "include", &arguments->included) &&
                   add_packages(&flag, "exclude", &arguments->excluded)
               ? text_string(&flag)
               : NULL;
}

/* What a key sends comes from the kernel, and has gone to the program too. SIGQUIT ends no JVM. */
static void relay(int signal, siginfo_t *info, void *context) {
    (void)context;
    const int saved = errno;
    const bool is_from_key = info->si_code > 0 && signal != SIGHUP;
    if (signal != SIGQUIT)
        last_signal = signal;
    if (recipient && !is_from_key)
        kill(recipient, signal);
    errno = saved;
}

/* A signal that we were told to ignore stays ignored, for the program too. */
static void handle_signals(const struct sigaction *action) {
    for (size_t i = 0; i < COUNT_OF(RELAYED); i++) {
        struct sigaction old;
        if (sigaction(RELAYED[i], NULL, &old) == 0 && old.sa_handler != SIG_IGN)
            sigaction(RELAYED[i], action, NULL);
    }
}

void start_relaying_signals(void) {
    (void)signal(SIGCHLD, SIG_DFL);
    handle_signals(&(struct sigaction){.sa_sigaction = relay, .sa_flags = SA_SIGINFO | SA_RESTART});
}

void stop_relaying_signals(void) {
    handle_signals(&(struct sigaction){.sa_handler = SIG_DFL});
}

static void relay_to(pid_t process) {
    recipient = process;
    if (last_signal)
        kill(process, last_signal);
}

/* The variable reaches a launcher's JVMs, but makes each of them print a line. */
static char **with_agent(Arena *arena, char **words, const char *flag) {
    if (!is_java(*words)) {
        const char *others = getenv(TOOL_OPTIONS);
        if (setenv(TOOL_OPTIONS,
                   arena_printf(arena, "\"%s\"%s%s", flag, others ? " " : "", others ? others : ""), 1) != 0)
            arena_fail(arena);
        return words;
    }
    size_t count = 0;
    while (words[count])
        count++;
    char **longer = ARENA_ARRAY(arena, char *, count + 2);
    longer[0] = words[0];
    longer[1] = arena_printf(arena, "%s", flag);
    memcpy(longer + 2, words + 1, (count - 1) * sizeof *words);
    return longer;
}

/* 0 or an errno value. The signals that main ignores for its own sake are the program's to meet. */
static int spawn(pid_t *process, char **words) {
    posix_spawnattr_t attributes;
    sigset_t restored;
    sigemptyset(&restored);
    sigaddset(&restored, SIGPIPE);
    sigaddset(&restored, SIGXFSZ);
    int error = posix_spawnattr_init(&attributes);
    if (error)
        return error;
    posix_spawnattr_setsigdefault(&attributes, &restored);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGDEF);
    error = posix_spawnp(process, *words, NULL, &attributes, words, environ);
    posix_spawnattr_destroy(&attributes);
    return error;
}

Ending run_program(Arena *arena, char **words, const char *flag) {
    pid_t process = 0;
    const int error = spawn(&process, with_agent(arena, words, flag));
    if (error) {
        complain("cannot run %s: %s", *words, strerror(error));
        return (Ending){false, error == ENOENT ? NOT_FOUND : CANNOT_RUN, 0};
    }
    relay_to(process);
    int status = 0;
    while (waitpid(process, &status, 0) < 0 && errno == EINTR)
        continue;
    recipient = 0;
    return WIFSIGNALED(status) ? (Ending){true, KILLED + WTERMSIG(status), WTERMSIG(status)}
                               : (Ending){true, WEXITSTATUS(status), 0};
}

void await_recorder(const char *path) {
    const int descriptor = open(path, O_RDONLY);
    struct flock holder = {.l_type = F_RDLCK};
    if (descriptor < 0)
        return;
    if (fcntl(descriptor, F_GETLK, &holder) == 0 && holder.l_type != F_UNLCK) {
        if (!last_signal)
            (void)fprintf(stderr, "safejvml: waiting for the JVM with process id %ld to end\n",
                          (long)holder.l_pid);
        if (holder.l_pid > 0)
            relay_to(holder.l_pid);
        while (fcntl(descriptor, F_SETLKW, &(struct flock){.l_type = F_RDLCK}) != 0 && errno == EINTR)
            continue;
        recipient = 0;
    }
    close(descriptor);
}
