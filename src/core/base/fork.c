#include "fork.h"

bool vkp_is_forked_child;

#ifdef _WIN32

void vkp_fork_count_live(int change) {
    (void)change;
}

#else

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_once_t once = PTHREAD_ONCE_INIT;
static long live;

static void before_fork(void) {
    pthread_mutex_lock(&lock);
}

static void in_parent(void) {
    pthread_mutex_unlock(&lock);
}

#ifdef __GLIBC__
static void end_at_once(int status, void *unused) {
    (void)unused;
    (void)fflush(NULL);
    _exit(status);
}
#endif

/* The validation layer has an exit handler that waits for its threads, which the child does not have, and a
 * driver may have one too. Handlers run newest first, so ours keeps those of the parent from running. Only
 * glibc tells a handler the status. */
static void skip_parents_exit_handlers(void) {
#ifdef __GLIBC__
    on_exit(end_at_once, NULL);
#endif
}

static void in_child(void) {
    if (live > 0) skip_parents_exit_handlers();
    vkp_is_forked_child |= live > 0;
    pthread_mutex_unlock(&lock);
}

static void watch_forks(void) {
    pthread_atfork(before_fork, in_parent, in_child);
}

void vkp_fork_count_live(int change) {
    pthread_once(&once, watch_forks);
    pthread_mutex_lock(&lock);
    live += change;
    pthread_mutex_unlock(&lock);
}

#endif
