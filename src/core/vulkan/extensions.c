#include "extensions.h"

#include <string.h>

/* Struct types are given by number, since the headers may be older than the driver. */
typedef struct {
    uint32_t bit, needs;           /* the feature, and those that it depends on */
    const char *forms[2];          /* both share the struct */
    const char *instance_forms[2]; /* what each form depends on, if anything */
    int type;
} Extension;

#define CAPABILITIES2 VK_KHR_GET_SURFACE_CAPABILITIES_2_EXTENSION_NAME
#define CALIBRATED_TIMESTAMPS "VK_KHR_calibrated_timestamps"

/* Timing can be turned on at any time, and the device cannot be made again for it. */
static const Extension EXTENSIONS[] = {
#ifdef VK_EXT_swapchain_maintenance1
    {VKP_FEATURE_SWAPCHAIN_MAINTENANCE1,
     0,
     {"VK_KHR_swapchain_maintenance1", "VK_EXT_swapchain_maintenance1"},
     {"VK_KHR_surface_maintenance1", "VK_EXT_surface_maintenance1"},
     1000275000},
#endif
    {VKP_FEATURE_FIFO_LATEST_READY,
     0,
     {"VK_KHR_present_mode_fifo_latest_ready", "VK_EXT_present_mode_fifo_latest_ready"},
     {NULL},
     1000361000},
#ifdef VK_KHR_present_wait
    {VKP_FEATURE_PRESENT_ID, 0, {"VK_KHR_present_id"}, {NULL}, 1000294001},
    {VKP_FEATURE_PRESENT_WAIT, VKP_FEATURE_PRESENT_ID, {"VK_KHR_present_wait"}, {NULL}, 1000248000},
#endif
#ifdef VK_KHR_present_wait2
    {VKP_FEATURE_PRESENT_ID2, 0, {"VK_KHR_present_id2"}, {CAPABILITIES2}, 1000479002},
    {VKP_FEATURE_PRESENT_WAIT2,
     VKP_FEATURE_PRESENT_ID2,
     {"VK_KHR_present_wait2"},
     {CAPABILITIES2},
     1000480001},
#endif
#ifdef VK_EXT_present_timing
    {VKP_FEATURE_PRESENT_TIMING,
     VKP_FEATURE_PRESENT_ID2,
     {"VK_EXT_present_timing"},
     {CAPABILITIES2},
     1000208000},
#endif
};

_Static_assert(VKP_COUNT(EXTENSIONS) <= VKP_EXTENSION_FEATURES, "each has room for its struct");

void vkp_add_instance_extensions(const VkpStrings *offered, VkpStrings *chosen, VkpArena *arena) {
    vkp_strings_add_offered(chosen, arena, offered, VK_EXT_SWAPCHAIN_COLOR_SPACE_EXTENSION_NAME);
#ifdef VK_EXT_surface_maintenance1
    if (!vkp_strings_add_offered(chosen, arena, offered, CAPABILITIES2)) return;
    vkp_strings_add_offered(chosen, arena, offered, "VK_KHR_surface_maintenance1");
    vkp_strings_add_offered(chosen, arena, offered, "VK_EXT_surface_maintenance1");
#endif
}

/* Drivers with faults */

static VkPhysicalDeviceDriverProperties describe_driver(const VkpVulkan *vulkan,
                                                        const VkPhysicalDeviceProperties *gpu) {
    VkPhysicalDeviceDriverProperties driver = {.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DRIVER_PROPERTIES};
    VkPhysicalDeviceProperties2 all = {.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2,
                                       .pNext = &driver};
    if (vulkan->vkGetPhysicalDeviceProperties2 && gpu->apiVersion >= VK_API_VERSION_1_2)
        vulkan->vkGetPhysicalDeviceProperties2(vulkan->gpu, &all);
    return driver;
}

static bool is_nvidia_on_linux_before(const VkpVulkan *vulkan, uint32_t major, uint32_t minor,
                                      uint32_t patch) {
#ifdef _WIN32
    (void)vulkan, (void)major, (void)minor, (void)patch;
    return false;
#else
    VkPhysicalDeviceProperties gpu;
    vulkan->vkGetPhysicalDeviceProperties(vulkan->gpu, &gpu);
    /* Mesa has a driver for the same GPUs, with version numbers of its own. */
    return gpu.vendorID == 0x10DE &&
           describe_driver(vulkan, &gpu).driverID == VK_DRIVER_ID_NVIDIA_PROPRIETARY &&
           gpu.driverVersion < (major << 22 | minor << 14 | patch << 6);
#endif
}

static bool is_mesa(const VkpVulkan *vulkan) {
    VkPhysicalDeviceProperties gpu;
    vulkan->vkGetPhysicalDeviceProperties(vulkan->gpu, &gpu);
    VkPhysicalDeviceDriverProperties driver = describe_driver(vulkan, &gpu);
    return strstr(driver.driverInfo, "Mesa") != NULL;
}

/* Mesa's present wait crashes below Vulkan 1.2. On NVIDIA's old drivers, merely enabling it breaks
 * presenting. */
static uint32_t broken_features(const VkpVulkan *vulkan) {
    if (vulkan->api_version < VK_API_VERSION_1_2 && is_mesa(vulkan))
        return VKP_FEATURE_PRESENT_WAIT | VKP_FEATURE_PRESENT_WAIT2;
    return is_nvidia_on_linux_before(vulkan, 535, 0, 0) ? VKP_FEATURE_PRESENT_ID | VKP_FEATURE_PRESENT_WAIT
                                                        : 0;
}

bool vkp_has_broken_present_fences(const VkpVulkan *vulkan) {
    return is_nvidia_on_linux_before(vulkan, 550, 40, 8);
}

/* Devices */

/* The form of the extension that is in this list and whose instance extension is enabled, or NULL. */
static const char *find_form(const VkpVulkan *vulkan, const Extension *extension, const VkpStrings *list) {
    for (uint32_t i = 0; i < VKP_COUNT(extension->forms) && extension->forms[i]; i++)
        if ((!extension->instance_forms[i] ||
             vkp_has_instance_extension(vulkan, extension->instance_forms[i])) &&
            vkp_strings_has(list, extension->forms[i]))
            return extension->forms[i];
    return NULL;
}

uint32_t vkp_usable_features(const VkpVulkan *vulkan, uint32_t features) {
    uint32_t usable = 0;
    for (const Extension *each = EXTENSIONS; each < EXTENSIONS + VKP_COUNT(EXTENSIONS); each++)
        if ((features & each->bit) && (usable & each->needs) == each->needs &&
            find_form(vulkan, each, &vulkan->device_extensions))
            usable |= each->bit;
    return usable |
           (usable & VKP_FEATURE_PRESENT_TIMING ? features & VKP_FEATURE_PRESENT_AT_ABSOLUTE_TIME : 0);
}

typedef struct {
    VkpVulkan *vulkan;
    const VkpStrings *offered;
    VkpArena *arena;
} Choice;

static bool enable(const Choice *choice, const char *extension) {
    return vkp_strings_add_offered(&choice->vulkan->device_extensions, choice->arena, choice->offered,
                                   extension);
}

/* For view_formats, which can be asked for at any time. Whoever lists an extension lists what it needs. */
static void enable_mutable_format(const Choice *choice) {
    uint32_t version = choice->vulkan->api_version;
    if (vkp_has_device_extension(choice->vulkan, VK_KHR_SWAPCHAIN_MUTABLE_FORMAT_EXTENSION_NAME)) return;
    if (vkp_strings_has(choice->offered, VK_KHR_SWAPCHAIN_MUTABLE_FORMAT_EXTENSION_NAME) &&
        (version >= VK_API_VERSION_1_1 || enable(choice, "VK_KHR_maintenance2")) &&
        (version >= VK_API_VERSION_1_2 || enable(choice, VK_KHR_IMAGE_FORMAT_LIST_EXTENSION_NAME)))
        enable(choice, VK_KHR_SWAPCHAIN_MUTABLE_FORMAT_EXTENSION_NAME);
}

static bool enable_with_feature(const Choice *choice, const Extension *extension,
                                struct VkpExtensionFeatures *own) {
    VkpVulkan *vulkan = choice->vulkan;
    const char *form = find_form(vulkan, extension, choice->offered);
    if (!form || !vkp_has_features(vulkan, extension->needs)) return false;
    *own = (struct VkpExtensionFeatures){.sType = (VkStructureType)extension->type};
    VkPhysicalDeviceFeatures2 all = {.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2, .pNext = own};
    vulkan->vkGetPhysicalDeviceFeatures2(vulkan->gpu, &all);
    bool is_timing = extension->bit == VKP_FEATURE_PRESENT_TIMING;
    if (!own->members[0] || (is_timing && !enable(choice, CALIBRATED_TIMESTAMPS))) return false;
    own->members[2] = VK_FALSE; /* present timing's relative times, which we do not use */
    vulkan->features |=
        extension->bit | (is_timing && own->members[1] ? VKP_FEATURE_PRESENT_AT_ABSOLUTE_TIME : 0);
    return enable(choice, form);
}

static bool is_in_chain(const VkBaseInStructure *chain, int type) {
    while (chain && chain->sType != (VkStructureType)type) chain = chain->pNext;
    return chain != NULL;
}

void *vkp_add_device_extensions(VkpVulkan *vulkan, const VkpStrings *offered, VkpArena *arena,
                                VkpFeatureRoom *room, void *chain) {
    const Choice choice = {vulkan, offered, arena};
    enable(&choice, VK_KHR_SWAPCHAIN_EXTENSION_NAME);
    enable(&choice, VK_EXT_HDR_METADATA_EXTENSION_NAME);
    enable(&choice, VK_GOOGLE_DISPLAY_TIMING_EXTENSION_NAME);
    if (!vulkan->vkGetPhysicalDeviceFeatures2) return chain;
    enable_mutable_format(&choice);
    /* A surface offers the usage attachment_feedback_loop, and the colour space display_native, whether or
     * not their extensions are enabled. */
    enable(&choice, "VK_EXT_attachment_feedback_loop_layout");
    if (vulkan->vkGetPhysicalDeviceSurfaceCapabilities2KHR) enable(&choice, "VK_AMD_display_native_hdr");
    uint32_t broken = broken_features(vulkan);
    for (uint32_t i = 0; i < VKP_COUNT(EXTENSIONS); i++) {
        /* A struct that the caller has chained is the caller's to decide on. */
        if ((broken & EXTENSIONS[i].bit) || is_in_chain(chain, EXTENSIONS[i].type)) continue;
        if (!enable_with_feature(&choice, &EXTENSIONS[i], &room->structs[i])) continue;
        room->structs[i].pNext = chain;
        chain = &room->structs[i];
    }
    return chain;
}
