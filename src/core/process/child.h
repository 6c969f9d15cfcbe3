/* Running a user's command, without a shell. `words` ends in NULL, and the first is looked for in PATH. If it
 * is not there the failure is io, and otherwise unsupported. */
#ifndef VKP_CHILD_H
#define VKP_CHILD_H

#include "core/base/error.h"

/* One that runs beside us. Zeroed, it is none. */
typedef struct {
    intptr_t process, group, output;
    bool has_ended;
    int status, signal;
} VkpChild;

/* Its input is empty, and both its outputs come to us. */
bool vkp_child_start(VkpChild *child, const char *const *words, VkpError *error);

/* Gives what it has written since, without waiting. With nothing to give, it sees whether it has ended. */
size_t vkp_child_poll(VkpChild *child, char *bytes, size_t most);

/* Ends it, and all that it has started. */
void vkp_child_stop(VkpChild *child);

/* The command takes this process's place, with its streams, signals and status. Returns only on failure. */
void vkp_become(const char *const *words, VkpError *error);

uint32_t vkp_processor_count(void);

#endif
