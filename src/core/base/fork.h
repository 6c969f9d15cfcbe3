/* A forked child has copies of the driver's objects without the driver's threads, and shares its parent's
 * connection to the display. It must leave all of that alone, even to destroy it. */
#ifndef VKP_FORK_H
#define VKP_FORK_H

#include <stdbool.h>

/* True in the child of a process that had something live when it forked. */
extern bool vkp_is_forked_child;

/* Counts what a child could not use, with 1 as it is made and -1 as it goes. */
void vkp_fork_count_live(int change);

#endif
