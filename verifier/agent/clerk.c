#include "verifier/agent/clerk.h"

#include <pthread.h>
#include <signal.h>
#include <stdlib.h>

enum { LARGEST_BACKLOG = 64 << 20, STACK_SIZE = 8 << 20 };

struct Clerk {
    pthread_mutex_t lock;
    pthread_cond_t has_work, is_done;
    Errand *first, **end; /* those that are not begun */
    size_t backlog;       /* their size, and that of the one at hand */
    unsigned waiters;
};

static void *serve(void *argument) {
    Clerk *clerk = argument;
    pthread_mutex_lock(&clerk->lock);
    for (;;) {
        while (!clerk->first)
            pthread_cond_wait(&clerk->has_work, &clerk->lock);
        Errand *errand = clerk->first;
        const size_t size = errand->size;
        clerk->first = errand->next;
        clerk->end = clerk->first ? clerk->end : &clerk->first;
        pthread_mutex_unlock(&clerk->lock);
        errand->run(errand);
        free(errand);
        pthread_mutex_lock(&clerk->lock);
        clerk->backlog -= size;
        if (!clerk->backlog)
            pthread_cond_broadcast(&clerk->is_done);
    }
    return NULL;
}

/* Signals that are sent to the process are for the JVM's threads to take. */
static bool start_thread(Clerk *clerk) {
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0)
        return false;
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    sigdelset(&all, SIGSEGV);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    pthread_t thread;
    const bool has_started = pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED) == 0 &&
                             pthread_attr_setstacksize(&attributes, STACK_SIZE) == 0 &&
                             pthread_create(&thread, &attributes, serve, clerk) == 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    pthread_attr_destroy(&attributes);
    return has_started;
}

Clerk *clerk_new(void) {
    Clerk *clerk = malloc(sizeof *clerk);
    if (!clerk)
        return NULL;
    *clerk = (Clerk){PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER, PTHREAD_COND_INITIALIZER,
                     .end = &clerk->first};
    if (start_thread(clerk))
        return clerk;
    free(clerk);
    return NULL;
}

static void await_locked(Clerk *clerk) {
    clerk->waiters++;
    while (clerk->backlog)
        pthread_cond_wait(&clerk->is_done, &clerk->lock);
    clerk->waiters--;
}

void clerk_give(Clerk *clerk, Errand *errand) {
    pthread_mutex_lock(&clerk->lock);
    if (clerk->backlog > LARGEST_BACKLOG)
        await_locked(clerk);
    errand->next = NULL;
    *clerk->end = errand;
    clerk->end = &errand->next;
    clerk->backlog += errand->size;
    pthread_mutex_unlock(&clerk->lock);
    pthread_cond_signal(&clerk->has_work);
}

void clerk_await(Clerk *clerk) {
    pthread_mutex_lock(&clerk->lock);
    await_locked(clerk);
    pthread_mutex_unlock(&clerk->lock);
}

bool clerk_is_wanted(Clerk *clerk) {
    pthread_mutex_lock(&clerk->lock);
    const bool is_wanted = clerk->first || clerk->waiters;
    pthread_mutex_unlock(&clerk->lock);
    return is_wanted;
}
