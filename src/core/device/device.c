#include "device.h"

#include "queue.h"

enum { DEVICE_BYTES = 8 << 20 };

/* An extension that we enable unasked, with the one feature of its struct. Both forms share that struct. */
typedef struct {
    const char *forms[2];
    const char *instance_forms[2]; /* what each form depends on, if anything */
    VkStructureType feature;
} Extra;

enum { MAINTENANCE1, LATEST_READY, PRESENT_ID, PRESENT_WAIT, EXTRAS };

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
    /* Timing can be turned on at any time, and the device cannot be made again for it. */
    [PRESENT_ID] = {{"VK_KHR_present_id"}, {NULL}, (VkStructureType)1000294001},
    [PRESENT_WAIT] = {{"VK_KHR_present_wait"}, {NULL}, (VkStructureType)1000248000},
};

static bool enable(VkpDevice *device, const char *extension) {
    return vkp_gpu_may_enable(&device->gpu, extension) &&
           vkp_strings_add_offered(&device->extensions, &device->arena, &device->gpu.extensions, extension);
}

static bool can_present(const VkpDevice *device) {
    return vkp_strings_has(&device->extensions, VK_KHR_SWAPCHAIN_EXTENSION_NAME);
}

/* For view_formats, which configure can ask for at any time. Whoever lists an extension lists what it needs.
 */
static void enable_mutable_format(VkpDevice *device) {
    uint32_t version = device->gpu.usable_version;
    if (vkp_device_has(device, VK_KHR_SWAPCHAIN_MUTABLE_FORMAT_EXTENSION_NAME)) return;
    if (vkp_strings_has(&device->gpu.extensions, VK_KHR_SWAPCHAIN_MUTABLE_FORMAT_EXTENSION_NAME) &&
        (version >= VK_API_VERSION_1_1 || enable(device, "VK_KHR_maintenance2")) &&
        (version >= VK_API_VERSION_1_2 || enable(device, VK_KHR_IMAGE_FORMAT_LIST_EXTENSION_NAME)))
        enable(device, VK_KHR_SWAPCHAIN_MUTABLE_FORMAT_EXTENSION_NAME);
}

static void choose_extensions(VkpDevice *device, const VkpRequirements *wanted) {
    vkp_strings_add_all(&device->extensions, &device->arena, &wanted->extensions);
    for (uint32_t i = 0; i < wanted->optional_extensions.count; i++)
        enable(device, wanted->optional_extensions.items[i]);
    enable(device, "VK_KHR_portability_subset"); /* where it is offered, it must be */
    enable(device, VK_KHR_SWAPCHAIN_EXTENSION_NAME);
    if (!can_present(device)) return;
    enable(device, VK_EXT_HDR_METADATA_EXTENSION_NAME);
    enable(device, VK_GOOGLE_DISPLAY_TIMING_EXTENSION_NAME);
    if (!device->instance->get_properties2) return;
    enable_mutable_format(device);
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
        if (i == PRESENT_WAIT && chain != &structs[PRESENT_ID]) continue; /* it depends on that */
        if (!enable_extra(device, &EXTRA_EXTENSIONS[i])) continue;
        structs[i] =
            (VkpFeatureStruct){.sType = EXTRA_EXTENSIONS[i].feature, .pNext = chain, .members = {VK_TRUE}};
        chain = &structs[i];
        device->has_maintenance1 |= i == MAINTENANCE1;
        device->has_present_wait |= i == PRESENT_WAIT;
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
        if (device->painter) device->destroy_painter(device->painter);
        if (!device->is_adopted) vkDestroyDevice(device->handle, NULL);
    }
    vkp_arena_free(&device->arena);
}

static bool add_queues(VkpDevice *device, VkpError *error) {
    for (int role = 0; role < VKP_ROLES; role++) {
        VkpQueuePlace place = {.family = device->gpu.roles[role]};
        if (place.family != VKP_NO_FAMILY && !vkp_device_add_queue(device, place, error)) return false;
    }
    return true;
}

#define LOOK_UP(name) ((PFN_##name)vkGetDeviceProcAddr(device->handle, #name))

static void look_up_functions(VkpDevice *device) {
    if (vkp_device_has(device, VK_EXT_HDR_METADATA_EXTENSION_NAME))
        device->set_hdr_metadata = LOOK_UP(vkSetHdrMetadataEXT);
#ifdef VK_KHR_present_wait
    if (device->has_present_wait) device->wait_for_present = LOOK_UP(vkWaitForPresentKHR);
#endif
    if (!vkp_device_has(device, VK_GOOGLE_DISPLAY_TIMING_EXTENSION_NAME)) return;
    device->get_past_presentation_timing = LOOK_UP(vkGetPastPresentationTimingGOOGLE);
    device->get_refresh_cycle_duration = LOOK_UP(vkGetRefreshCycleDurationGOOGLE);
}

static VkpDevice *admit(VkpDevice *device) {
    vkGetPhysicalDeviceMemoryProperties(device->gpu.handle, &device->memory);
    look_up_functions(device);
    vkp_node_set_held_bytes(&device->node, DEVICE_BYTES);
    return vkp_node_admit(&device->node, &device->instance->node, device->original);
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
    if (!create_handle(device, error) || !add_queues(device, error)) return vkp_node_abandon(&device->node);
    return admit(device);
}

/* Adoption */

static bool check_place(const VkpGpu *gpu, const char *role, VkpQueuePlace place, VkpError *error) {
    if (place.family >= gpu->family_count)
        return VKP_FAIL(error, "unsupported", "queues.%s names family %u, but the GPU's last is %u", role,
                        place.family, gpu->family_count - 1);
    return place.index < gpu->families[place.family].count ||
           VKP_FAIL(error, "unsupported",
                    "queues.%s names queue %u, counting from 0, but family %u has only %u", role, place.index,
                    place.family, gpu->families[place.family].count);
}

static bool check_foreign(const VkpGpu *gpu, const VkpForeignDevice *foreign, VkpError *error) {
    if (!check_place(gpu, "graphics", foreign->graphics, error) ||
        !check_place(gpu, "present", foreign->present, error))
        return false;
    if (!(gpu->families[foreign->graphics.family].flags & VK_QUEUE_GRAPHICS_BIT))
        return VKP_FAIL(error, "unsupported", "queues.graphics names family %u, which cannot draw",
                        foreign->graphics.family);
    /* A driver has no function of an extension that was not enabled, so a wrong list need not crash us. */
    return !vkp_strings_has(&foreign->extensions, VK_KHR_SWAPCHAIN_EXTENSION_NAME) ||
           vkGetDeviceProcAddr((VkDevice)(uintptr_t)foreign->handle, "vkCreateSwapchainKHR") ||
           VKP_FAIL(error, "unsupported", "extensions lists %s, but the device was not created with it",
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
    device->instance = instance;
    device->is_adopted = true;
    device->handle = (VkDevice)(uintptr_t)foreign->handle;
    vkp_strings_add_all(&device->extensions, &device->arena, &foreign->extensions);
    if (!vkp_gpu_copy(gpu, &device->arena, &device->gpu, error) ||
        !vkp_device_add_queue(device, foreign->graphics, error) ||
        !vkp_device_add_queue(device, foreign->present, error))
        return vkp_node_abandon(&device->node);
    device->original = find_original(device);
    return admit(device);
}
