#include "device.h"

enum { DEVICE_BYTES = 8 << 20 };

/* An extension that we enable unasked, with the one feature of its struct. Both forms share that struct. */
typedef struct {
    const char *forms[2];
    const char *instance_forms[2]; /* what each form depends on, if anything */
    VkStructureType feature;
} Extra;

enum { MAINTENANCE1, LATEST_READY, EXTRAS };

static const Extra EXTRA_EXTENSIONS[EXTRAS] = {
#ifdef VK_EXT_swapchain_maintenance1
    [MAINTENANCE1] = {{"VK_KHR_swapchain_maintenance1", "VK_EXT_swapchain_maintenance1"},
                      {"VK_KHR_surface_maintenance1", "VK_EXT_surface_maintenance1"},
                      VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_SWAPCHAIN_MAINTENANCE_1_FEATURES_EXT},
#endif
    /* By number, since the present mode can be asked for by number under headers that lack it. */
    [LATEST_READY] = {{"VK_KHR_present_mode_fifo_latest_ready", "VK_EXT_present_mode_fifo_latest_ready"},
                      {NULL, NULL},
                      (VkStructureType)1000361000},
};

static bool enable(VkpDevice *device, const char *extension) {
    return vkp_gpu_may_enable(&device->gpu, extension) &&
           vkp_strings_add_offered(&device->extensions, &device->arena, &device->gpu.extensions, extension);
}

static bool can_present(const VkpDevice *device) {
    return vkp_strings_has(&device->extensions, VK_KHR_SWAPCHAIN_EXTENSION_NAME);
}

static void choose_extensions(VkpDevice *device, const VkpRequirements *wanted) {
    vkp_strings_add_all(&device->extensions, &device->arena, &wanted->extensions);
    for (uint32_t i = 0; i < wanted->optional_extensions.count; i++)
        enable(device, wanted->optional_extensions.items[i]);
    enable(device, "VK_KHR_portability_subset"); /* where it is offered, it must be */
    enable(device, VK_KHR_SWAPCHAIN_EXTENSION_NAME);
    if (!can_present(device)) return;
    enable(device, VK_EXT_HDR_METADATA_EXTENSION_NAME);
    if (!device->instance->get_properties2) return;
    /* A surface offers the usage attachment_feedback_loop, and the colour space display_native, whether or
     * not their extensions are enabled. */
    enable(device, "VK_EXT_attachment_feedback_loop_layout");
    if (device->instance->get_capabilities2) enable(device, "VK_AMD_display_native_hdr");
}

static bool enable_extra(VkpDevice *device, const Extra *extra) {
    for (uint32_t i = 0; i < VKP_COUNT(extra->forms) && extra->forms[i]; i++) {
        if (extra->instance_forms[i] && !vkp_instance_has(device->instance, extra->instance_forms[i]))
            continue;
        if (!vkp_strings_has(&device->gpu.extensions, extra->forms[i])) continue;
        return vkp_features_query_one(device->instance, device->gpu.handle, extra->feature) &&
               enable(device, extra->forms[i]);
    }
    return false;
}

/* Returns the head of the chain with the extras' feature structs put before it. */
static void *enable_extras(VkpDevice *device, VkpFeatureStruct structs[EXTRAS], void *chain) {
    for (int i = 0; i < EXTRAS && can_present(device); i++) {
        if (!enable_extra(device, &EXTRA_EXTENSIONS[i])) continue;
        structs[i] =
            (VkpFeatureStruct){.sType = EXTRA_EXTENSIONS[i].feature, .pNext = chain, .members = {VK_TRUE}};
        chain = &structs[i];
        device->has_maintenance1 |= i == MAINTENANCE1;
    }
    return chain;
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
                           : vkp_strings_has(&device->extensions, IMPLIED[i][0]);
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
    VkpFeatureStruct extras[EXTRAS];
    VkpFeatureChain features;
    vkp_features_chain(&device->features, device->gpu.usable_version, &features);
    void *chain = enable_extras(device, extras, features.first);
    VkDeviceCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
        .pNext = chain,
        .queueCreateInfoCount = describe_queues(device->gpu.roles, queues),
        .pQueueCreateInfos = queues,
        .enabledExtensionCount = device->extensions.count,
        .ppEnabledExtensionNames = device->extensions.items,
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
        vkDestroyDevice(device->handle, NULL);
    }
    vkp_arena_free(&device->arena);
}

VkpDevice *vkp_device_create(VkpInstance *instance, VkpSurface *surface, VkpRequirements *requirements,
                             VkpArena *scratch, VkpError *error) {
    const VkpGpu *gpu = vkp_gpu_choose(instance, surface, requirements, scratch, error);
    VkpDevice *device =
        gpu ? vkp_node_new(instance->node.graph, VKP_DEVICE, sizeof *device, release_device, error) : NULL;
    if (!device) return NULL;
    device->instance = instance;
    if (!vkp_gpu_copy(gpu, &device->arena, &device->gpu, error)) return vkp_node_abandon(&device->node);
    choose_extensions(device, requirements);
    choose_features(device, &requirements->features);
    choose_features(device, &requirements->optional_features);
    add_implied_features(device);
    if (!create_handle(device, error)) return vkp_node_abandon(&device->node);

    vkGetPhysicalDeviceMemoryProperties(gpu->handle, &device->memory);
    if (vkp_strings_has(&device->extensions, VK_EXT_HDR_METADATA_EXTENSION_NAME))
        device->set_hdr_metadata =
            (PFN_vkSetHdrMetadataEXT)vkGetDeviceProcAddr(device->handle, "vkSetHdrMetadataEXT");
    vkp_node_set_held_bytes(&device->node, DEVICE_BYTES);
    return vkp_node_admit(&device->node, &instance->node, NULL);
}

bool vkp_device_wait_idle(VkpDevice *device, VkpError *error) {
    return vkp_device_check(device, vkDeviceWaitIdle(device->handle), "vkDeviceWaitIdle", error) &&
           vkp_device_is_usable(device, error);
}

void vkp_device_finish(VkpDevice *device) {
    VkpError ignored;
    if (vkp_device_wait_idle(device, &ignored)) return;
    /* The wait itself can run out of memory, so try the other way to ask. */
    for (int role = 0; role < VKP_ROLES; role++)
        if (device->gpu.roles[role] != VKP_NO_FAMILY)
            vkQueueWaitIdle(vkp_device_queue(device, device->gpu.roles[role]));
}

VkQueue vkp_device_queue(const VkpDevice *device, uint32_t family) {
    VkQueue queue;
    vkGetDeviceQueue(device->handle, family, 0, &queue);
    return queue;
}

bool vkp_device_family(const VkpDevice *device, VkpRole role, uint32_t *family, VkpError *error) {
    *family = device->gpu.roles[role];
    if (*family != VKP_NO_FAMILY) return true;
    if (role == VKP_PRESENT)
        return VKP_FAIL(error, "unsupported",
                        "the device has no present queue: it was created without a surface");
    *family = device->gpu.roles[VKP_GRAPHICS];
    if (role == VKP_TRANSFER || (device->gpu.families[*family].flags & VK_QUEUE_COMPUTE_BIT)) return true;
    return VKP_FAIL(error, "unsupported",
                    "the device has no compute queue: create it with queues = { \"compute\" }");
}

bool vkp_device_present_family(VkpDevice *device, VkpSurface *surface, uint32_t *family, VkpError *error) {
    static const VkpRole ORDER[] = {VKP_PRESENT, VKP_GRAPHICS, VKP_COMPUTE, VKP_TRANSFER};
    bool found = false;
    for (uint32_t i = 0; i < VKP_COUNT(ORDER) && can_present(device) && !found; i++) {
        *family = device->gpu.roles[ORDER[i]];
        if (*family == VKP_NO_FAMILY) continue;
        if (!vkp_surface_is_supported(surface, device->gpu.handle, *family, &found, error)) return false;
    }
    return found ||
           VKP_FAIL(error, "unsupported",
                    "no queue of this device can present to this surface; create a device for it with "
                    "instance:create_device { surface = surface }");
}

/* Queues */

bool vkp_queue_wait_idle(VkpQueue *queue, VkpError *error) {
    return vkp_device_check(queue->device, vkQueueWaitIdle(queue->handle), "vkQueueWaitIdle", error) &&
           vkp_device_is_usable(queue->device, error);
}

/* The VkQueue is the device's, so there is only its work to finish. */
static void release_queue(VkpNode *node) {
    VkpError ignored;
    vkp_queue_wait_idle((VkpQueue *)node, &ignored);
}

VkpQueue *vkp_queue_create(VkpDevice *device, uint32_t family, VkpError *error) {
    VkpQueue *queue = vkp_node_new(device->node.graph, VKP_QUEUE, sizeof *queue, release_queue, error);
    if (!queue) return NULL;
    queue->device = device;
    queue->family = family;
    queue->handle = vkp_device_queue(device, family);
    return vkp_node_admit(&queue->node, &device->node, NULL);
}
