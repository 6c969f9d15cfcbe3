/* A Vulkan layer that makes the driver look like another machine's. It sits below validation, which so judges
 * the program against that machine:
 *
 *   program -> validation -> this layer -> driver
 *
 * This folder is built into two libraries, each of which supplies what host.h lists: the one that is
 * installed (installed/), and the specs' test layer. */
#ifndef VKP_LAYER_H
#define VKP_LAYER_H

#include "core/base/system.h"
#include <stdlib.h>
#include <string.h>
#include <vulkan/vk_layer.h>

#ifdef _WIN32
#define EXPORT __declspec(dllexport)
#else
#define EXPORT __attribute__((visibility("default")))
#endif
#define COUNT(array) (sizeof(array) / sizeof((array)[0]))
#define ID(handle) VKP_HANDLE_BITS(handle)

/* support.c */

/* Zeroed memory. Ends the process if there is none. */
void *allocate(size_t count, size_t size);
void *find_struct(const void *chain, VkStructureType type);
bool has_name(const char *const *names, uint32_t count, const char *name);
/* Answers one of Vulkan's two-call enumerations from an array. */
VkResult enumerate(const void *items, uint32_t total, size_t size, uint32_t *count, void *out);
/* The one to report for a present of several swapchains. */
VkResult worse_result(VkResult a, VkResult b);

/* settings.c: the machine to look like. A setting is a line of words between tabs, the first its key. */

typedef struct Setting {
    struct Setting *next;
    const char *key;
    uint32_t count;
    const char **words;
    int64_t *numbers; /* the same words */
    char *text;
} Setting;

typedef struct {
    Setting *first;
} Settings;

typedef struct {
    VkPhysicalDevice real;
    int index; /* selects the settings whose keys begin with it, as in "1.name"; negative for none */
    const Settings *settings;
    const struct Functions *next;
} Gpu;

/* Reads up to the end of the line. */
Setting *setting_parse(const char *line);
void setting_free(Setting *parsed);
void settings_set(Settings *settings, const char *line);
/* With no key, unsets everything. */
void settings_unset(Settings *settings, const char *key);

/* The GPU's own setting, else the general one, else NULL. */
const Setting *setting(Gpu gpu, const char *key);
int64_t setting_number(Gpu gpu, const char *key, int64_t otherwise);
bool setting_has(Gpu gpu, const char *key, const char *word);
/* Enumerates `real` less the setting `hidden` and with the setting `added`. */
VkResult enumerate_extensions(const VkExtensionProperties *real, uint32_t real_count, const Setting *hidden,
                              const Setting *added, uint32_t *count, VkExtensionProperties *out);

#endif
