/* Turning on the layer that simulates another machine, src/layer/. The loader finds a layer only through the
 * environment, so the layer's settings go that way too: for a moment in this process, or to a program that we
 * start. */
#ifndef VKP_SIMULATION_H
#define VKP_SIMULATION_H

#include "core/base/error.h"

#define VKP_SIMULATION_LAYER "VK_LAYER_VKPRESENT_simulate"
#define VKP_VALIDATION_LAYER "VK_LAYER_KHRONOS_validation"

enum { VKP_LONGEST_SIMULATION = 30000 }; /* Windows has no room for a longer variable. */

typedef struct {
    bool is_on, has_report;
    double refresh_rate; /* 0: the display is the real one */
} VkpSimulation;

typedef enum { VKP_WHEN_ASKED, VKP_ALWAYS, VKP_ALWAYS_WITH_VALIDATION } VkpLayerUse;

/* Sets the environment until vkp_simulation_end, which must follow a success. No two threads are between
 * these at once. */
bool vkp_simulation_begin(const char *settings, VkpLayerUse use, VkpError *error);
void vkp_simulation_end(void);

/* What an instance gets that is made with these settings, or with NULL what this process was started with. */
VkpSimulation vkp_simulation_of(const char *settings);

/* Has the next acquire or present of this instance meet that result. */
bool vkp_simulation_inject(VkInstance instance, VkResult fault, VkpError *error);

#endif
