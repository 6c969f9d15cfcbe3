/* swapchain:live(): drawing while the prompt waits. */
#ifndef BIND_LIVE_H
#define BIND_LIVE_H

#include "bind/runtime/handle.h"

int bind_swapchain_live(lua_State *L);

/* Nobody looks at what a live drawing's calls return. So while one runs these print what is wrong, once. */
void bind_live_warn(BindHandle *swapchain, const char *what, const char *message);
void bind_live_note_failure(BindHandle *swapchain, const VkpError *error);

#endif
