#include "effects.h"

#include "core/base/system.h"

bool vkp_is_forked_child;

static uint32_t declined;

static const char INSIDE_MODULE = 0;

#ifdef _WIN32

#include <windows.h>

void vkp_decline_effects(uint32_t effects) {
    InterlockedOr((volatile LONG *)&declined, (LONG)effects);
}

bool vkp_effect_is_allowed(VkpEffect effect) {
    return !(declined & effect);
}

void vkp_pin_module(void) {
    if (!vkp_effect_is_allowed(VKP_PINNING)) return;
    HMODULE self;
    GetModuleHandleExA(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_PIN, &INSIDE_MODULE,
                       &self);
}

/* Windows' connections are no descriptors, and it has no SIGPIPE, fork or X11. It ends a process's threads
 * before it tells any library. */

void vkp_fill_standard_descriptors(void) {
}

void vkp_survive_broken_socket(int descriptor) {
    (void)descriptor;
}

void vkp_at_exit(void (*handler)(void)) {
    (void)handler;
}

void vkp_fork_count_live(int change) {
    (void)change;
}

#else

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <unistd.h>

#ifndef MSG_NOSIGNAL /* older macOS, where the signal then ends the process */
#define MSG_NOSIGNAL 0
#endif

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

void vkp_decline_effects(uint32_t effects) {
    pthread_mutex_lock(&lock);
    declined |= effects;
    pthread_mutex_unlock(&lock);
}

bool vkp_effect_is_allowed(VkpEffect effect) {
    pthread_mutex_lock(&lock);
    bool allowed = !(declined & effect);
    pthread_mutex_unlock(&lock);
    return allowed;
}

void vkp_pin_module(void) {
    Dl_info self;
    if (vkp_effect_is_allowed(VKP_PINNING) && dladdr(&INSIDE_MODULE, &self))
        dlopen(self.dli_fname, RTLD_LAZY | RTLD_NOLOAD | RTLD_NODELETE);
}

/* Each open takes the lowest number that is free. */
void vkp_fill_standard_descriptors(void) {
    if (!vkp_effect_is_allowed(VKP_STANDARD_DESCRIPTORS)) return;
    for (int descriptor = STDIN_FILENO; descriptor <= STDERR_FILENO; descriptor++)
        if (fcntl(descriptor, F_GETFD) < 0 && open("/dev/null", O_RDWR) < 0) return;
}

static volatile sig_atomic_t watched_socket;

/* The signal does not say which descriptor it came from, so an empty write asks ours. */
static void on_broken_pipe(int number) {
    int earlier_errno = errno;
    (void)signal(number, SIG_DFL);
    if (send(watched_socket, "", 0, MSG_NOSIGNAL | MSG_DONTWAIT) == 0 || errno != EPIPE) (void)raise(number);
    errno = earlier_errno;
}

void vkp_survive_broken_socket(int descriptor) {
    struct sigaction action;
    sigaction(SIGPIPE, NULL, &action);
    if (action.sa_handler != SIG_DFL || !vkp_effect_is_allowed(VKP_SIGPIPE_HANDLER)) return;
    watched_socket = descriptor;
    action.sa_handler = on_broken_pipe;
    sigaction(SIGPIPE, &action, NULL);
}

void vkp_at_exit(void (*handler)(void)) {
    if (vkp_effect_is_allowed(VKP_EXIT_HANDLERS)) (void)atexit(handler);
}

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
    if (vkp_effect_is_allowed(VKP_EXIT_HANDLERS)) on_exit(end_at_once, NULL);
#endif
}

static void in_child(void) {
    vkp_is_forked_child |= live > 0;
    pthread_mutex_unlock(&lock);
    if (live > 0) skip_parents_exit_handlers();
}

static void watch_forks(void) {
    if (vkp_effect_is_allowed(VKP_FORK_HANDLERS)) pthread_atfork(before_fork, in_parent, in_child);
}

void vkp_fork_count_live(int change) {
    pthread_once(&once, watch_forks);
    pthread_mutex_lock(&lock);
    live += change;
    pthread_mutex_unlock(&lock);
}

#endif
