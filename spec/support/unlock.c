/* Lavapipe is built with all of Mesa's presentation code, and offers only part of it. This driver hands every
 * call to lavapipe, and turns on what VKPRESENT_UNLOCK names: any of present_wait, present_wait2 and
 * present_timing, with spaces between. Other words are ignored. It changes only its own process's memory.
 *
 * Mesa's physical device has a bool for each extension, and then one for each feature. Each is found by
 * setting bytes until the driver answers differently. That leans on the layout of Mesa 26.1's structs, so it
 * is for tests alone. */
#include <dlfcn.h>
#include <malloc.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <vulkan/vk_icd.h>

enum { FIRST_BYTE = 88, LAST_BYTE = 2048, MOST_EXTENSIONS = 1024 };

typedef struct {
    const char *wanted_by, *name;
    int feature_struct, feature_count; /* as numbers, since older headers lack their names */
} Extension;

static const Extension EXTENSIONS[] = {
    {"present_wait", "VK_KHR_present_id", 1000294001, 1},
    {"present_wait", "VK_KHR_present_wait", 1000248000, 1},
    {"present_wait2", "VK_KHR_present_id2", 1000479002, 1},
    {"present_wait2", "VK_KHR_present_wait2", 1000480001, 1},
    {"present_timing", "VK_KHR_present_id2", 1000479002, 1},
    {"present_timing", "VK_KHR_calibrated_timestamps", 0, 0},
    {"present_timing", "VK_EXT_present_timing", 1000208000, 3},
    {NULL, NULL, 0, 0},
};

static PFN_vkGetInstanceProcAddr next;
static VkInstance instance;
#define NEXT(name) ((PFN_##name)next(instance, #name))

static void give_up(const char *what) {
    fprintf(stderr, "unlock: cannot find %s in this lavapipe\n", what);
    _Exit(1);
}

static PFN_vkVoidFunction lavapipe(const char *symbol) {
    PFN_vkVoidFunction function;
    void *library = dlopen("libvulkan_lvp.so", RTLD_NOW), *address = library ? dlsym(library, symbol) : NULL;
    if (!address) give_up(symbol);
    memcpy((void *)&function, (const void *)&address, sizeof function);
    return function;
}

static bool is_wanted(const char *word) {
    for (const char *at = getenv("VKPRESENT_UNLOCK"); at && (at = strstr(at, word)); at++)
        if (at[strlen(word)] <= ' ') return true;
    return false;
}

static bool has_extension(VkPhysicalDevice gpu, const Extension *extension, int unused) {
    static VkExtensionProperties all[MOST_EXTENSIONS];
    uint32_t count = MOST_EXTENSIONS;
    (void)unused;
    NEXT(vkEnumerateDeviceExtensionProperties)(gpu, NULL, &count, all);
    while (count--)
        if (strcmp(all[count].extensionName, extension->name) == 0) return true;
    return false;
}

static bool has_feature(VkPhysicalDevice gpu, const Extension *extension, int feature) {
    struct {
        int type;
        void *next;
        VkBool32 features[4];
    } own = {.type = extension->feature_struct};
    VkPhysicalDeviceFeatures2 all = {.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2, .pNext = &own};
    NEXT(vkGetPhysicalDeviceFeatures2)(gpu, &all);
    return own.features[feature];
}

static void turn_on(VkPhysicalDevice gpu, bool (*is_on)(VkPhysicalDevice, const Extension *, int),
                    const Extension *extension, int feature) {
    for (char *byte = (char *)gpu + FIRST_BYTE; byte < (char *)gpu + LAST_BYTE; byte++) {
        if (*byte) continue;
        *byte = 1;
        if (is_on(gpu, extension, feature)) return;
        *byte = 0;
    }
    give_up(extension->name);
}

/* The presentation code has a table of the driver's functions, inside the physical device. */
static PFN_vkVoidFunction *last_slot_of(VkPhysicalDevice gpu, const char *name) {
    PFN_vkVoidFunction *slots = (PFN_vkVoidFunction *)gpu, function = next(instance, name);
    for (size_t at = malloc_usable_size(gpu) / sizeof *slots; function && at--;)
        if (slots[at] == function) return slots + at;
    give_up(name);
    return NULL;
}

/* Present timing is offered only with the raw clock among these. */
static VkResult list_clocks(VkPhysicalDevice gpu, uint32_t *count, VkTimeDomainEXT *clocks) {
    (void)gpu;
    *count = 3;
    if (!clocks) return VK_SUCCESS;
    clocks[0] = VK_TIME_DOMAIN_DEVICE_EXT;
    clocks[1] = VK_TIME_DOMAIN_CLOCK_MONOTONIC_EXT;
    clocks[2] = VK_TIME_DOMAIN_CLOCK_MONOTONIC_RAW_EXT;
    return VK_SUCCESS;
}

static void unlock(VkPhysicalDevice gpu) {
    for (const Extension *extension = EXTENSIONS; extension->name; extension++) {
        if (!is_wanted(extension->wanted_by) || has_extension(gpu, extension, 0)) continue;
        turn_on(gpu, has_extension, extension, 0);
        for (int feature = 0; feature < extension->feature_count; feature++)
            turn_on(gpu, has_feature, extension, feature);
        if (strcmp(extension->name, "VK_EXT_present_timing") == 0)
            *last_slot_of(gpu, "vkGetPhysicalDeviceCalibrateableTimeDomainsEXT") =
                (PFN_vkVoidFunction)list_clocks;
        /* Without present wait, this one was left empty. */
        last_slot_of(gpu, "vkUnmapMemory")[1] = next(instance, "vkWaitSemaphores");
    }
}

static VkResult enumerate(VkInstance owner, uint32_t *count, VkPhysicalDevice *gpus) {
    instance = owner;
    VkResult result = NEXT(vkEnumeratePhysicalDevices)(owner, count, gpus);
    if (gpus && *count) unlock(gpus[0]);
    return result;
}

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name)

PFN_vkVoidFunction vk_icdGetInstanceProcAddr(VkInstance owner, const char *name) {
    next = (PFN_vkGetInstanceProcAddr)lavapipe(__func__);
    return strcmp(name, "vkEnumeratePhysicalDevices") == 0 ? (PFN_vkVoidFunction)enumerate
                                                           : next(owner, name);
}

PFN_vkVoidFunction vk_icdGetPhysicalDeviceProcAddr(VkInstance owner, const char *name) {
    return ((PFN_vkGetInstanceProcAddr)lavapipe(__func__))(owner, name);
}

VkResult vk_icdNegotiateLoaderICDInterfaceVersion(uint32_t *version) {
    return ((PFN_vkNegotiateLoaderICDInterfaceVersion)lavapipe(__func__))(version);
}

// NOLINTEND(readability-inconsistent-declaration-parameter-name)
