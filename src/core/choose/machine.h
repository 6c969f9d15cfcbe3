/* Putting a whole request to a machine that is known only from a report, which may not tell everything. Pure.
 */
#ifndef VKP_MACHINE_H
#define VKP_MACHINE_H

#include "gpu_ranking.h"
#include "settings.h"

/* Lists need hold only the names that are asked about. */
typedef struct {
    VkpGpu gpu;              /* with an api_version of 0 and no families where those are not told */
    uint32_t loader_version; /* or 0 */
    VkpStrings layers, instance_extensions;
    VkpSupport support;
    struct {
        bool type, memory, extensions, layers, instance_extensions;
        VkpFeatures features;
    } tells;
} VkpMachine;

typedef struct {
    uint32_t api_version;
    VkpStrings layers, extensions; /* the instance's */
    VkpRequirements device;
    VkpSettings swapchain;
    VkpWindowFacts window;
} VkpSetupRequest;

typedef struct {
    VkpObstacleSink obstacles;
    VkpObstacleSink unchecked; /* demands of which the report does not tell */
    VkpPlan plan;              /* whole only if there is no obstacle */
} VkpVerdict;

/* It changes the machine and the request as it goes. The arena may be left exhausted. */
void vkp_judge_machine(VkpMachine *machine, VkpSetupRequest *request, VkpArena *arena, VkpVerdict *verdict);

#endif
