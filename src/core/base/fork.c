#include "fork.h"

bool vkp_is_forked_child;

#ifdef _WIN32

void vkp_fork_count_live(int change) {
    (void)change;
}

#else

#include <pthread.h>

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_once_t once = PTHREAD_ONCE_INIT;
static long live;

static void before_fork(void) {
    pthread_mutex_lock(&lock);
}

static void in_parent(void) {
    pthread_mutex_unlock(&lock);
}

static void in_child(void) {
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
