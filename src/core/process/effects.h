/* What the module does to the whole process, and leaves in place. A host can decline each: see vkpresent.h.
 * The C library calls none of this. */
#ifndef VKP_EFFECTS_H
#define VKP_EFFECTS_H

#include <stdbool.h>
#include <stdint.h>

typedef enum {
    VKP_STANDARD_DESCRIPTORS = 1,
    VKP_SIGPIPE_HANDLER = 2,
    VKP_FORK_HANDLERS = 4,
    VKP_EXIT_HANDLERS = 8,
    VKP_PINNING = 16,
    VKP_X11_ROOT_PROPERTY = 32,
} VkpEffect;

/* Adds to those declined. Their functions below then do nothing. */
void vkp_decline_effects(uint32_t effects);

/* For VKP_X11_ROOT_PROPERTY, which needs Xlib, and so is carried out in window/xlib.c. */
bool vkp_effect_is_allowed(VkpEffect effect);

/* Keeps this module loaded after lua_close: drivers' threads and the display still point into it. */
void vkp_pin_module(void);

/* Opens /dev/null for each standard descriptor that is closed. Else the next socket or device would take its
 * number, and get what the script prints. */
void vkp_fill_standard_descriptors(void);

/* Lets the process outlive one write to this socket after its peer has gone. Any other SIGPIPE ends it as
 * usual. A program that handles or ignores that signal is left alone. */
void vkp_survive_broken_socket(int descriptor);

/* Runs `handler` as the process exits, ahead of the exit handlers of all that is loaded by now. */
void vkp_at_exit(void (*handler)(void));

/* True in the child of a process that had something live when it forked. Such a child has copies of the
 * driver's objects without the driver's threads, and shares its parent's connection to the display. It must
 * leave all of that alone, even to destroy it. */
extern bool vkp_is_forked_child;

/* Counts what a child could not use, with 1 as it is made and -1 as it goes. */
void vkp_fork_count_live(int change);

#endif
