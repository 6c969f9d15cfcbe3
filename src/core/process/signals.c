#include "signals.h"

#ifdef _WIN32

void vkp_signals_listen(VkpSignalListener listener) {
    (void)listener;
}

void vkp_signals_restore(void) {
}

#else

#include "core/base/base.h"
#include <signal.h>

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

#endif
