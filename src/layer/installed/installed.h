/* The layer as it is installed. Each instance looks like the machine in the variable VKPRESENT_SIMULATE,
 * which lua/vkpresent/simulate/ writes. It runs in real time, and shows its pictures in the real window. */
#ifndef VKP_LAYER_INSTALLED_H
#define VKP_LAYER_INSTALLED_H

#include "core/base/names.h"
#include "layer/host.h"

enum { MAX_FAULTS = 64, MAX_LOST_SURFACES = 64, AT_ONCE = -1 };

typedef struct {
    VkResult result;
    int64_t frame; /* the presents that come before it, or AT_ONCE */
} Fault;

/* What an instance has, under lock_layer once it changes. */
typedef struct {
    Settings settings;
    bool has_named_gaps;
    Fault faults[MAX_FAULTS];
    uint32_t fault_count, lost_count;
    VkSurfaceKHR lost_surfaces[MAX_LOST_SURFACES];
    VkSemaphore unsignalled; /* that of an acquire which has just met a fault */
    VkResult unsignalled_by;
    int64_t presents;
} Simulation;

static inline Simulation *simulation_of(const Chain *chain) {
    return chain->of_instance->host;
}

/* The shared layer's own version of a function that is hooked here as well. */
#define SHARED(name) ((PFN_##name)shared_hook(#name))
PFN_vkVoidFunction shared_hook(const char *name);

/* messages.c: lines on standard error. `vkpresent simulate` knows each kind by its first words. */

VKP_PRINTF(1) void say(const char *format, ...);
/* For what the other machine can do, and this one cannot. */
VKP_PRINTF(1) void say_gap(const char *format, ...);
/* For what the program does wrong. */
VKP_PRINTF(1) void say_mistake(const char *format, ...);
/* vkpresent's name for a value, or its number. */
typedef struct {
    char text[96];
} Name;
Name name_of(VkpNameKind kind, uint32_t value);

/* limits.c */

/* Says what of the machine cannot be simulated on this GPU. */
void name_gaps(Gpu gpu);
/* Whether the simulated surface allows this swapchain, and the real GPU can make its images. Says why not. */
bool check_swapchain(VkPhysicalDevice handle, const VkSwapchainCreateInfoKHR *info);

/* faults.c */

extern const Hook FAULTS[];

void read_faults(Simulation *simulation, Gpu gpu);
void name_unmet_faults(const Simulation *simulation);
/* The module looks this up. False for an instance that is not simulated. VK_SUCCESS injects nothing. */
EXPORT bool vkpresent_inject(VkInstance instance, VkResult fault);

/* convert.c: from a swapchain's pixels to 8-bit sRGB, on the CPU */

typedef struct Converter Converter;

/* NULL for a format whose pixels cannot be unpacked. Free it with free. */
Converter *converter_create(VkSurfaceFormatKHR from, VkFormat to);
/* Undoes the transform, and stretches the picture to the size of `to`. */
void convert(const Converter *converter, VkSurfaceTransformFlagBitsKHR transform, const uint8_t *from,
             VkExtent2D from_size, uint8_t *to, VkExtent2D to_size);

#endif
