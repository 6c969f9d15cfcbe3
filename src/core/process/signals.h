/* Hearing the signals that ask a process to stop, ahead of the handlers that are in place. */
#ifndef VKP_SIGNALS_H
#define VKP_SIGNALS_H

#include <stdbool.h>

/* It runs in a signal handler, and says whether the usual handler should get the signal too. */
typedef bool (*VkpSignalListener)(bool is_ctrl_c);

/* One listener at a time. A signal without a handler is left alone. Windows has no use for these. */
void vkp_signals_listen(VkpSignalListener listener);
void vkp_signals_restore(void);

#endif
