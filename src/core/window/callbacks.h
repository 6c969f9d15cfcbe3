/* Turns GLFW's callbacks into a window's events and cached state. */
#ifndef VKP_CALLBACKS_H
#define VKP_CALLBACKS_H

#include "window.h"

void vkp_window_listen(VkpWindow *window);
void vkp_window_stop_listening(VkpWindow *window);

/* The windows of all Lua states follow from this one, by `next_listener`. */
VkpWindow *vkp_first_listener(void);

/* For what happens without a word from the window system. */
void vkp_window_note_gone(VkpWindow *window);
void vkp_window_note_refresh(VkpWindow *window);
void vkp_window_note_minimized(VkpWindow *window, bool minimized);

#endif
