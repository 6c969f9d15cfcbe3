/* Life at the interactive prompt. While readline waits for a key it calls a hook, from which we handle
 * window events and run the drawing functions given to swapchain:live. */
#ifndef BIND_PROMPT_H
#define BIND_PROMPT_H

#include "handle.h"

/* Takes the hook for this state, and says whether it has it. A process has one prompt, so the first to ask
 * wins. */
bool bind_prompt_join(lua_State *L);
void bind_prompt_leave(const BindState *state);

int bind_swapchain_live(lua_State *L);

#endif
