#include "physical_device.h"

#include "core/window/x11_manager.h"
#include <stdlib.h>
#include <string.h>

static void describe_identity(const VkpInstance *instance, VkpGpu *gpu) {
    VkPhysicalDeviceProperties properties;
    vkGetPhysicalDeviceProperties(gpu->handle, &properties);
    (void)snprintf(gpu->name, sizeof gpu->name, "%s", properties.deviceName);
    (void)snprintf(gpu->driver, sizeof gpu->driver, "version 0x%x", properties.driverVersion);
    gpu->type = properties.deviceType;
    gpu->vendor = properties.vendorID;
    gpu->api_version = vkp_minor_version(properties.apiVersion);
    gpu->usable_version = gpu->api_version < instance->api_version ? gpu->api_version : instance->api_version;
}

static void describe_driver(const VkpInstance *instance, VkpGpu *gpu) {
    bool tells = gpu->usable_version >= VK_API_VERSION_1_2 ||
                 vkp_strings_has(&gpu->extensions, VK_KHR_DRIVER_PROPERTIES_EXTENSION_NAME);
    if (!tells || !instance->vulkan.vkGetPhysicalDeviceProperties2) return;
    VkPhysicalDeviceDriverProperties driver = {.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DRIVER_PROPERTIES};
    VkPhysicalDeviceProperties2 all = {.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2,
                                       .pNext = &driver};
    instance->vulkan.vkGetPhysicalDeviceProperties2(gpu->handle, &all);
    (void)snprintf(gpu->driver, sizeof gpu->driver, "%s %s", driver.driverName, driver.driverInfo);
}

static void describe_memory(VkpGpu *gpu) {
    VkPhysicalDeviceMemoryProperties memory;
    vkGetPhysicalDeviceMemoryProperties(gpu->handle, &memory);
    for (const VkMemoryHeap *heap = memory.memoryHeaps; heap < memory.memoryHeaps + memory.memoryHeapCount;
         heap++)
        if ((heap->flags & VK_MEMORY_HEAP_DEVICE_LOCAL_BIT) && heap->size > gpu->memory)
            gpu->memory = heap->size;
}

static void describe_families(VkpGpu *gpu, VkpArena *arena) {
    uint32_t count = 0;
    vkGetPhysicalDeviceQueueFamilyProperties(gpu->handle, &count, NULL);
    VkQueueFamilyProperties *properties = vkp_arena_array(arena, count, sizeof *properties);
    gpu->families = vkp_arena_array(arena, count, sizeof *gpu->families);
    if (!properties || !gpu->families) return;
    vkGetPhysicalDeviceQueueFamilyProperties(gpu->handle, &count, properties);
    gpu->family_count = count;
    for (uint32_t i = 0; i < count; i++)
        gpu->families[i] = (VkpFamily){.flags = properties[i].queueFlags, .count = properties[i].queueCount};
}

static bool describe_extensions(VkpGpu *gpu, VkpArena *arena, VkpError *error) {
    VkpListing list = {.arena = arena, .item_size = sizeof(VkExtensionProperties)};
    while (vkp_listing_continues(&list))
        list.result = vkEnumerateDeviceExtensionProperties(gpu->handle, NULL, &list.count, list.items);
    if (!vkp_check(list.result, "vkEnumerateDeviceExtensionProperties", error)) return false;
    vkp_strings_add_listing(&gpu->extensions, &list);
    return true;
}

static bool check_count(VkResult result, const char *call, VkpError *error) {
    return result == VK_INCOMPLETE || vkp_check(result, call, error);
}

static bool describe_presentation(VkpGpu *gpu, VkpSurface *surface, VkpError *error) {
    bool any_presents = false;
    for (uint32_t i = 0; i < gpu->family_count; i++) {
        if (!vkp_surface_is_supported(surface, gpu->handle, i, &gpu->families[i].presents, error))
            return false;
        any_presents |= gpu->families[i].presents;
    }
    if (!any_presents) return true; /* the other questions may then not be asked */
    uint32_t formats = 0, modes = 0;
    bool answered =
        check_count(vkGetPhysicalDeviceSurfaceFormatsKHR(gpu->handle, surface->handle, &formats, NULL),
                    "vkGetPhysicalDeviceSurfaceFormatsKHR", error) &&
        check_count(vkGetPhysicalDeviceSurfacePresentModesKHR(gpu->handle, surface->handle, &modes, NULL),
                    "vkGetPhysicalDeviceSurfacePresentModesKHR", error);
    gpu->has_formats = formats > 0;
    gpu->has_modes = modes > 0;
    return answered;
}

/* Only this call tells of the layers that the environment has turned on. */
static void describe_layers(VkpGpu *gpu, VkpArena *arena) {
    VkpListing list = {.arena = arena, .item_size = sizeof(VkLayerProperties)};
    while (vkp_listing_continues(&list))
        list.result = vkEnumerateDeviceLayerProperties(gpu->handle, &list.count, list.items);
    for (uint32_t i = 0; list.result == VK_SUCCESS && i < list.count; i++)
        gpu->has_overlay_layer |=
            vkp_contains_ignoring_case(((VkLayerProperties *)list.items)[i].layerName, "overlay");
}

/* A question that fails counts against this GPU alone. */
static void describe(const VkpInstance *instance, VkpGpu *gpu, VkpArena *arena) {
    VkpError error;
    gpu->offscreen = !vkp_instance_has(instance, VK_KHR_SURFACE_EXTENSION_NAME);
    describe_identity(instance, gpu);
    describe_memory(gpu);
    describe_families(gpu, arena);
    describe_layers(gpu, arena);
    vkp_features_query(instance, gpu->handle, gpu->usable_version, &gpu->features);
    if (!describe_extensions(gpu, arena, &error))
        gpu->failed_query = vkp_arena_string(arena, error.message.data);
    describe_driver(instance, gpu);
}

static bool is_nvidias_own(const VkpGpu *gpu) {
    enum { NVIDIA = 0x10DE };
    return gpu->vendor == NVIDIA && !strstr(gpu->name, "NVK");
}

/* Older loaders hand a surface to drivers that lack its extension, and nothing tells which those are. */
static bool may_crash_on(const VkpSurface *surface, const VkpGpu *gpu, const VkpGpus *all) {
    if (vkp_surface_platform(surface) != VKP_SURFACE_HEADLESS || !is_nvidias_own(gpu)) return false;
    bool has_other_driver = false;
    for (uint32_t i = 0; i < all->count; i++) has_other_driver |= !is_nvidias_own(&all->items[i]);
    return has_other_driver && vkp_loader_release() < VK_MAKE_VERSION(1, 4, 310);
}

static bool is_named(const VkpGpu *gpu, const VkpRequirements *wanted) {
    const VkpSelector *selector = vkp_gpu_selected_by(gpu, &wanted->gpu);
    return selector && (selector->has_index || (selector->name && *selector->name));
}

static void ask_about_surface(VkpGpus *gpus, VkpSurface *surface, const VkpRequirements *wanted,
                              VkpArena *arena) {
    for (VkpGpu *gpu = gpus->items; gpu < gpus->items + gpus->count; gpu++) {
        VkpError error;
        gpu->surface_given = true;
        if (!vkp_gpu_is_candidate(gpu, wanted))
            gpu->not_asked = "it is ruled out";
        else if (!is_named(gpu, wanted) && may_crash_on(surface, gpu, gpus))
            gpu->not_asked =
                "it was not asked about this headless surface, which under a loader before 1.4.310 can "
                "crash NVIDIA's driver; name it with gpu to try";
        else if (!gpu->failed_query && !describe_presentation(gpu, surface, &error))
            gpu->failed_query = vkp_arena_string(arena, error.message.data);
    }
}

/* One or two digits are an index; more, such as 4090, are part of a name. */
static void fill_in_gpu(VkpRequirements *requirements) {
    const char *value = vkp_environment("VKPRESENT_GPU");
    requirements->gpu_origin = "gpu";
    if (!value || requirements->gpu.has_index || requirements->gpu.name) return;
    requirements->gpu_origin = "VKPRESENT_GPU";
    if (strlen(value) <= 2 && strspn(value, "0123456789") == strlen(value))
        requirements->gpu = (VkpSelector){.has_index = true, .index = (uint32_t)strtoul(value, NULL, 10)};
    else
        requirements->gpu.name = value;
}

static bool describe_all(const VkpInstance *instance, VkpArena *arena, VkpGpus *gpus, VkpError *error) {
    VkpListing list = {.arena = arena, .item_size = sizeof(VkPhysicalDevice)};
    while (vkp_listing_continues(&list))
        list.result = vkEnumeratePhysicalDevices(instance->handle, &list.count, list.items);
    /* This is how the loader says that its drivers found no device. */
    if (list.result == VK_ERROR_INITIALIZATION_FAILED)
        list.count = 0;
    else if (!vkp_check(list.result, "vkEnumeratePhysicalDevices", error))
        return false;

    *gpus = (VkpGpus){vkp_arena_array(arena, list.count, sizeof(VkpGpu)), list.count};
    if (!vkp_check_memory(gpus->items, error)) return false;
    for (uint32_t i = 0; i < list.count; i++) {
        gpus->items[i].handle = ((VkPhysicalDevice *)list.items)[i];
        gpus->items[i].index = i;
        describe(instance, &gpus->items[i], arena);
    }
    return vkp_arena_check(arena, error);
}

VkpGpu *vkp_gpu_find(const VkpInstance *instance, VkPhysicalDevice handle, VkpArena *arena, VkpError *error) {
    VkpGpus gpus;
    if (!describe_all(instance, arena, &gpus, error)) return NULL;
    for (VkpGpu *gpu = gpus.items; gpu < gpus.items + gpus.count; gpu++) {
        if (gpu->handle != handle) continue;
        for (int role = 0; role < VKP_ROLES; role++) gpu->roles[role] = VKP_NO_FAMILY;
        if (!gpu->failed_query) return gpu;
        vkp_error_set(error, VKP_NO_GPU, "asking the GPU failed: %s", gpu->failed_query);
        return NULL;
    }
    vkp_error_set(error, VKP_NO_GPU, "gpu is not the handle of any VkPhysicalDevice of this instance");
    return NULL;
}

bool vkp_gpus_list(const VkpInstance *instance, VkpSurface *surface, VkpRequirements *requirements,
                   VkpArena *arena, VkpGpus *gpus, VkpError *error) {
    if (!describe_all(instance, arena, gpus, error)) return false;
    fill_in_gpu(requirements);
    if (surface) ask_about_surface(gpus, surface, requirements, arena);
    vkp_gpus_rank(gpus->items, gpus->count, requirements, arena);
    return vkp_arena_check(arena, error);
}

VkpGpu *vkp_gpu_choose(const VkpInstance *instance, VkpSurface *surface, VkpRequirements *requirements,
                       VkpArena *arena, VkpError *error) {
    VkpGpus gpus;
    if (!vkp_gpus_list(instance, surface, requirements, arena, &gpus, error)) return NULL;
    if (gpus.count > 0 && gpus.items[0].reasons.count == 0) return &gpus.items[0];
    int depth = surface && surface->window ? vkp_x11_depth(&surface->window->native) : 0;
    vkp_gpus_refuse(gpus.items, gpus.count, depth, error);
    return NULL;
}

bool vkp_gpu_copy(const VkpGpu *gpu, VkpArena *arena, VkpGpu *copy, VkpError *error) {
    *copy = *gpu;
    copy->families = vkp_arena_copy(arena, gpu->families, gpu->family_count, sizeof *gpu->families);
    copy->why = vkp_arena_string(arena, gpu->why);
    copy->extensions = (VkpStrings){0};
    vkp_strings_add_all(&copy->extensions, arena, &gpu->extensions);
    return vkp_arena_check(arena, error);
}
