#include "signals.h"

#ifdef _WIN32

void vkp_signals_listen(VkpSignalListener listener) {
    (void)listener;
}

void vkp_signals_restore(void) {
}

void vkp_signals_excuse_socket(int descriptor) {
    (void)descriptor;
}

#else

#include "base.h"
#include <errno.h>
#include <signal.h>
#include <sys/socket.h>

#ifndef MSG_NOSIGNAL /* older macOS, where the signal then ends the process */
#define MSG_NOSIGNAL 0
#endif

static const int SIGNALS[] = {SIGINT, SIGTERM, SIGQUIT, SIGHUP};
static struct sigaction usual[VKP_COUNT(SIGNALS)];
static VkpSignalListener current_listener;

static void on_signal(int number) {
    if (!current_listener(number == SIGINT)) return;
    for (size_t i = 0; i < VKP_COUNT(SIGNALS); i++)
        if (SIGNALS[i] == number) usual[i].sa_handler(number);
}

static bool is_plain_handler(const struct sigaction *action) {
    return !(action->sa_flags & SA_SIGINFO) && action->sa_handler != SIG_DFL && action->sa_handler != SIG_IGN;
}

void vkp_signals_listen(VkpSignalListener listener) {
    current_listener = listener;
    for (size_t i = 0; i < VKP_COUNT(SIGNALS); i++) {
        sigaction(SIGNALS[i], NULL, &usual[i]);
        struct sigaction ours = usual[i];
        ours.sa_handler = on_signal;
        if (is_plain_handler(&usual[i])) sigaction(SIGNALS[i], &ours, NULL);
    }
}

/* A handler that was installed meanwhile stays. */
void vkp_signals_restore(void) {
    for (size_t i = 0; i < VKP_COUNT(SIGNALS); i++) {
        struct sigaction found;
        sigaction(SIGNALS[i], NULL, &found);
        if (found.sa_handler == on_signal) sigaction(SIGNALS[i], &usual[i], NULL);
    }
}

static volatile sig_atomic_t excused_socket;

/* The signal does not say which descriptor it came from, so an empty write asks ours. */
static void on_broken_pipe(int number) {
    int earlier_errno = errno;
    (void)signal(number, SIG_DFL);
    if (send(excused_socket, "", 0, MSG_NOSIGNAL | MSG_DONTWAIT) == 0 || errno != EPIPE) (void)raise(number);
    errno = earlier_errno;
}

void vkp_signals_excuse_socket(int descriptor) {
    struct sigaction action;
    sigaction(SIGPIPE, NULL, &action);
    if (action.sa_handler != SIG_DFL) return;
    excused_socket = descriptor;
    action.sa_handler = on_broken_pipe;
    sigaction(SIGPIPE, &action, NULL);
}

#endif
