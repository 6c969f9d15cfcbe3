#include "device.h"

#include "core/vulkan/extensions.h"
#include "queue.h"

enum { DEVICE_BYTES = 8 << 20 };

VkpVulkan vkp_vulkan_for_gpu(const VkpInstance *instance, const VkpGpu *gpu) {
    VkpVulkan vulkan = instance->vulkan;
    vulkan.gpu = gpu->handle;
    vulkan.api_version = gpu->usable_version;
    vulkan.device_extensions = gpu->extensions;
    vulkan.device_has_all = true;
    return vulkan;
}

static bool take_gpu(VkpDevice *device, VkpInstance *instance, const VkpGpu *gpu,
                     const VkpStrings *extensions, VkpError *error) {
    device->instance = instance;
    device->vulkan = vkp_vulkan_for_gpu(instance, gpu);
    device->vulkan.device_extensions = (VkpStrings){0};
    device->vulkan.device_has_all = !device->is_adopted;
    vkp_strings_add_all(&device->vulkan.device_extensions, &device->arena, extensions);
    return vkp_gpu_copy(gpu, &device->arena, &device->gpu, error);
}

static bool enable(VkpDevice *device, const char *extension) {
    return vkp_gpu_may_enable(&device->gpu, extension) &&
           vkp_strings_add_offered(&device->vulkan.device_extensions, &device->arena, &device->gpu.extensions,
                                   extension);
}

static void choose_extensions(VkpDevice *device, const VkpRequirements *wanted) {
    for (uint32_t i = 0; i < wanted->optional_extensions.count; i++)
        enable(device, wanted->optional_extensions.items[i]);
    enable(device, "VK_KHR_portability_subset"); /* where it is offered, it must be */
    enable(device, VK_KHR_SWAPCHAIN_EXTENSION_NAME);
}

static void choose_features(VkpDevice *device, const VkpPreference *wanted) {
    for (uint32_t i = 0; i < wanted->count; i++)
        device->features.has[wanted->values[i]] = device->gpu.features.has[wanted->values[i]];
}

/* Vulkan's valid-usage rules tie these features to another feature, or to an extension. */
static void add_implied_features(VkpDevice *device) {
    static const char *const IMPLIED[][2] = {
        {"multiview_geometry_shader", "multiview"},
        {"multiview_tessellation_shader", "multiview"},
        {"variable_pointers", "variable_pointers_storage_buffer"},
        {"VK_KHR_shader_draw_parameters", "shader_draw_parameters"},
        {"VK_KHR_draw_indirect_count", "draw_indirect_count"},
        {"VK_KHR_sampler_mirror_clamp_to_edge", "sampler_mirror_clamp_to_edge"},
        {"VK_EXT_descriptor_indexing", "descriptor_indexing"},
        {"VK_EXT_sampler_filter_minmax", "sampler_filter_minmax"},
        {"VK_EXT_shader_viewport_index_layer", "shader_output_viewport_index"},
        {"VK_EXT_shader_viewport_index_layer", "shader_output_layer"},
    };
    for (uint32_t i = 0, cause, effect; i < VKP_COUNT(IMPLIED); i++) {
        bool applies = vkp_value_of(VKP_FEATURES, IMPLIED[i][0], NULL, &cause)
                           ? device->features.has[cause]
                           : vkp_strings_has(&device->vulkan.device_extensions, IMPLIED[i][0]);
        if (applies && vkp_value_of(VKP_FEATURES, IMPLIED[i][1], NULL, &effect))
            device->features.has[effect] = device->gpu.features.has[effect];
    }
}

static uint32_t describe_queues(const uint32_t roles[VKP_ROLES], VkDeviceQueueCreateInfo queues[VKP_ROLES]) {
    static const float PRIORITY = 1;
    uint32_t count = 0;
    for (uint32_t role = 0; role < VKP_ROLES; role++) {
        if (roles[role] == VKP_NO_FAMILY || vkp_includes(roles, role, roles[role])) continue;
        queues[count++] = (VkDeviceQueueCreateInfo){
            .sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
            .queueFamilyIndex = roles[role],
            .queueCount = 1,
            .pQueuePriorities = &PRIORITY,
        };
    }
    return count;
}

static bool create_handle(VkpDevice *device, VkpError *error) {
    VkDeviceQueueCreateInfo queues[VKP_ROLES];
    VkpFeatureRoom room;
    VkpFeatureChain features;
    vkp_features_chain(&device->features, device->gpu.usable_version, &features);
    void *chain = features.first;
    if (vkp_device_has(device, VK_KHR_SWAPCHAIN_EXTENSION_NAME))
        chain =
            vkp_add_device_extensions(&device->vulkan, &device->gpu.extensions, &device->arena, &room, chain);
    VkDeviceCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
        .pNext = chain,
        .queueCreateInfoCount = describe_queues(device->gpu.roles, queues),
        .pQueueCreateInfos = queues,
        .enabledExtensionCount = device->vulkan.device_extensions.count,
        .ppEnabledExtensionNames = device->vulkan.device_extensions.items,
        .pEnabledFeatures = &features.base,
    };
    return vkp_arena_check(&device->arena, error) &&
           VKP_CREATE(vkCreateDevice(device->gpu.handle, &info, NULL, &device->handle), "vkCreateDevice",
                      device->handle, error);
}

static void release_device(VkpNode *node) {
    VkpDevice *device = (VkpDevice *)node;
    if (device->handle) {
        vkp_device_finish(device);
        if (device->painter) device->destroy_painter(device->painter);
        if (!device->is_adopted) vkDestroyDevice(device->handle, NULL);
    }
    vkp_arena_free(&device->arena);
}

static void look_up_functions(VkpDevice *device) {
    device->vulkan.device = device->handle;
    vkp_load_device_functions(&device->vulkan);
}

static bool add_queues(VkpDevice *device, VkpError *error) {
    for (int role = 0; role < VKP_ROLES; role++) {
        VkpQueuePlace place = {.family = device->gpu.roles[role]};
        if (place.family != VKP_NO_FAMILY && !vkp_device_add_queue(device, place, error)) return false;
    }
    return true;
}

static VkpDevice *admit(VkpDevice *device) {
    vkGetPhysicalDeviceMemoryProperties(device->gpu.handle, &device->memory);
    vkp_node_set_held_bytes(&device->node, DEVICE_BYTES);
    return vkp_node_admit(&device->node, &device->instance->node, device->original);
}

VkpDevice *vkp_device_create(VkpInstance *instance, VkpSurface *surface, VkpRequirements *requirements,
                             VkpArena *scratch, VkpError *error) {
    const VkpGpu *gpu = vkp_gpu_choose(instance, surface, requirements, scratch, error);
    VkpDevice *device =
        gpu ? vkp_node_new(instance->node.graph, VKP_DEVICE, sizeof *device, release_device, error) : NULL;
    if (!device) return NULL;
    if (!take_gpu(device, instance, gpu, &requirements->extensions, error))
        return vkp_node_abandon(&device->node);
    choose_extensions(device, requirements);
    choose_features(device, &requirements->features);
    choose_features(device, &requirements->optional_features);
    add_implied_features(device);
    if (!create_handle(device, error)) return vkp_node_abandon(&device->node);
    look_up_functions(device);
    return add_queues(device, error) ? admit(device) : vkp_node_abandon(&device->node);
}

/* Adoption */

static bool check_place(const VkpGpu *gpu, const char *role, VkpQueuePlace place, VkpError *error) {
    if (place.family >= gpu->family_count)
        return VKP_FAIL(error, VKP_UNSUPPORTED, "queues.%s names family %u, but the GPU's last is %u", role,
                        place.family, gpu->family_count - 1);
    return place.index < gpu->families[place.family].count ||
           VKP_FAIL(error, VKP_UNSUPPORTED,
                    "queues.%s names queue %u, counting from 0, but family %u has only %u", role, place.index,
                    place.family, gpu->families[place.family].count);
}

static bool check_foreign(const VkpGpu *gpu, const VkpForeignDevice *foreign, VkpError *error) {
    if (!check_place(gpu, "graphics", foreign->graphics, error) ||
        !check_place(gpu, "present", foreign->present, error))
        return false;
    if (!(gpu->families[foreign->graphics.family].flags & VK_QUEUE_GRAPHICS_BIT))
        return VKP_FAIL(error, VKP_UNSUPPORTED, "queues.graphics names family %u, which cannot draw",
                        foreign->graphics.family);
    /* A driver has no function of an extension that was not enabled, so a wrong list need not crash us. */
    return !vkp_strings_has(&foreign->extensions, VK_KHR_SWAPCHAIN_EXTENSION_NAME) ||
           vkGetDeviceProcAddr((VkDevice)(uintptr_t)foreign->handle, "vkCreateSwapchainKHR") ||
           VKP_FAIL(error, VKP_UNSUPPORTED, "extensions lists %s, but the device was not created with it",
                    VK_KHR_SWAPCHAIN_EXTENSION_NAME);
}

static VkpNode *find_original(const VkpDevice *adopted) {
    VKP_EACH_OF_TYPE(link, adopted->node.graph, VKP_DEVICE) {
        const VkpDevice *other = (const VkpDevice *)link->node;
        if (!other->is_adopted && other->handle == adopted->handle) return link->node;
    }
    return NULL;
}

VkpDevice *vkp_device_adopt(VkpInstance *instance, const VkpForeignDevice *foreign, VkpArena *scratch,
                            VkpError *error) {
    VkpGpu *gpu = vkp_gpu_find(instance, (VkPhysicalDevice)(uintptr_t)foreign->gpu, scratch, error);
    if (!gpu || !check_foreign(gpu, foreign, error)) return NULL;
    gpu->why = "its device was adopted";
    gpu->roles[VKP_GRAPHICS] = foreign->graphics.family;
    gpu->roles[VKP_PRESENT] = foreign->present.family;
    VkpDevice *device = vkp_node_new(instance->node.graph, VKP_DEVICE, sizeof *device, release_device, error);
    if (!device) return NULL;
    device->is_adopted = true;
    device->handle = (VkDevice)(uintptr_t)foreign->handle;
    bool has_gpu = take_gpu(device, instance, gpu, &foreign->extensions, error);
    look_up_functions(device);
    choose_features(device, &foreign->features);
    device->vulkan.features = vkp_usable_features(&device->vulkan, foreign->extension_features);
    if (!has_gpu || !vkp_device_add_queue(device, foreign->graphics, error) ||
        !vkp_device_add_queue(device, foreign->present, error))
        return vkp_node_abandon(&device->node);
    device->original = find_original(device);
    return admit(device);
}
