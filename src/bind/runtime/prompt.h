/* Life at the interactive prompt. While readline or libedit waits for a key it calls a hook, from which we
 * handle window events and run the drawing functions given to swapchain:live. */
#ifndef BIND_PROMPT_H
#define BIND_PROMPT_H

#include "state.h"

/* Takes the hook for this state, and says whether it has it. A process has one prompt, so the first to ask
 * wins. */
bool bind_prompt_join(lua_State *L);

/* After joining: the task runs between key presses, and returns the seconds for which it has nothing to do.
 */
void bind_prompt_run_when_idle(lua_CFunction task);

/* As lua_pcall with no results, for a task's calls to a script: signals can stop one that is stuck. */
int bind_prompt_call(lua_State *L, int arguments, int message_handler);

/* Whether a person types to a prompt of this interpreter's, or is about to. */
bool bind_prompt_has_keyboard(lua_State *L);

/* Prints a message without spoiling the line that is being typed. */
void bind_prompt_report(const char *what, const char *message);

#endif
