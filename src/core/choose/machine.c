#include "machine.h"

#include "negotiate.h"

typedef struct {
    VkpMachine *machine;
    VkpSetupRequest *request;
    VkpArena *arena;
    VkpVerdict *verdict;
} Trial;

static void leave_unchecked(const Trial *trial, const char *option, const char *item, const char *fact) {
    VkpText text;
    vkp_text_clear(&text);
    vkp_text_add(&text, "the report does not give %s", fact);
    vkp_obstacle(&trial->verdict->unchecked, option, item, text.data);
}

/* The instance */

static void judge_loader_version(const Trial *trial) {
    uint32_t wanted = trial->request->api_version, offered = trial->machine->loader_version;
    if (wanted <= offered || wanted <= VK_API_VERSION_1_0) return;
    if (!offered) {
        leave_unchecked(trial, "instance.api_version", NULL, "the loader's version");
        return;
    }
    VkpText text;
    vkp_text_clear(&text);
    vkp_text_add(&text, "its loader offers Vulkan ");
    vkp_text_add_version(&text, offered);
    vkp_text_add(&text, ", and api_version asks for ");
    vkp_text_add_version(&text, wanted);
    vkp_obstacle(&trial->verdict->obstacles, "instance.api_version", NULL, text.data);
}

/* `untold` is what the report would have to give, or NULL if it does. */
static void judge_names(const Trial *trial, const char *option, const char *noun, const VkpStrings *wanted,
                        const VkpStrings *offered, const char *untold) {
    for (uint32_t i = 0; i < wanted->count; i++) {
        const char *name = wanted->items[i];
        if (vkp_strings_has(offered, name)) continue;
        if (untold) {
            leave_unchecked(trial, option, name, untold);
            continue;
        }
        VkpText text;
        vkp_text_clear(&text);
        vkp_text_add(&text, "it lacks the %s ", noun);
        vkp_text_add_quoted(&text, name);
        vkp_obstacle(&trial->verdict->obstacles, option, name, text.data);
    }
}

static void judge_instance(const Trial *trial) {
    const VkpMachine *machine = trial->machine;
    judge_loader_version(trial);
    judge_names(trial, "instance.layers", "layer", &trial->request->layers, &machine->layers,
                machine->tells.layers ? NULL : "the layers");
    judge_names(trial, "instance.extensions", "instance extension", &trial->request->extensions,
                &machine->instance_extensions,
                machine->tells.instance_extensions ? NULL : "the instance extensions");
}

/* The GPU. Each of these gives it the benefit of a doubt, and says so, before the ranking's judge sees it. */

static uint32_t lower_version(uint32_t version, uint32_t limit) {
    return limit && limit < version ? limit : version;
}

/* The loader's version and the instance's are ceilings, so they can refuse a GPU whose own is not told. */
static void settle_version(const Trial *trial) {
    VkpGpu *gpu = &trial->machine->gpu;
    uint32_t wanted = trial->request->device.min_api_version;
    bool is_told = gpu->api_version != 0;
    if (!is_told) gpu->api_version = UINT32_MAX;
    gpu->usable_version = lower_version(lower_version(gpu->api_version, trial->machine->loader_version),
                                        trial->request->api_version);
    if (!is_told && wanted > VK_API_VERSION_1_0 && wanted <= gpu->usable_version)
        leave_unchecked(trial, "device.min_api_version", NULL, "the GPU's version");
}

static void settle_type_and_memory(const Trial *trial) {
    VkpRequirements *wanted = &trial->request->device;
    if (!trial->machine->tells.type && wanted->type.count > 0) {
        leave_unchecked(trial, "device.type", NULL, "the GPU's type");
        wanted->type.count = 0;
    }
    if (!trial->machine->tells.memory && wanted->min_memory > 0) {
        leave_unchecked(trial, "device.min_memory", NULL, "the GPU's memory");
        wanted->min_memory = 0;
    }
}

static void settle_extensions(const Trial *trial) {
    if (trial->machine->tells.extensions) return;
    VkpStrings *offered = &trial->machine->gpu.extensions, *wanted = &trial->request->device.extensions;
    vkp_strings_add(offered, trial->arena, VK_KHR_SWAPCHAIN_EXTENSION_NAME);
    judge_names(trial, "device.extensions", "extension", wanted, offered, "the GPU's extensions");
    wanted->count = 0;
}

static void settle_features(const Trial *trial) {
    const VkpPreference *wanted = &trial->request->device.features;
    VkpGpu *gpu = &trial->machine->gpu;
    for (const uint32_t *feature = wanted->values; feature < wanted->values + wanted->count; feature++) {
        if (vkp_feature_version(*feature) > gpu->usable_version) {
            gpu->features.has[*feature] = false;
        } else if (!trial->machine->tells.features.has[*feature]) {
            leave_unchecked(trial, "device.features", vkp_name_of(VKP_FEATURES, *feature, NULL),
                            "that feature");
            gpu->features.has[*feature] = true;
        }
    }
}

/* Vulkan promises a family that both draws and computes. A report that has a surface and yet no family that
 * presents, as those from Android, did not ask. */
static void settle_families(const Trial *trial) {
    VkpGpu *gpu = &trial->machine->gpu;
    if (gpu->family_count == 0) {
        const VkpPreference *sharing = &trial->request->swapchain.sharing;
        if (sharing->count > 0 && !vkp_includes(sharing->values, sharing->count, VK_SHARING_MODE_EXCLUSIVE)) {
            leave_unchecked(trial, "sharing", NULL, "the queue families");
            trial->request->swapchain.sharing.count = 0;
        }
        const VkpFamily PROMISED = {.flags = VK_QUEUE_GRAPHICS_BIT | VK_QUEUE_COMPUTE_BIT, .count = 1};
        gpu->families = vkp_arena_copy(trial->arena, &PROMISED, 1, sizeof PROMISED);
        gpu->family_count = gpu->families != NULL;
    }
    for (uint32_t i = 0; i < gpu->family_count; i++)
        if (gpu->families[i].presents) return;
    for (uint32_t i = 0; i < gpu->family_count; i++) gpu->families[i].presents = true;
}

static void judge_gpu(const Trial *trial) {
    VkpGpu *gpu = &trial->machine->gpu;
    settle_version(trial);
    settle_type_and_memory(trial);
    settle_extensions(trial);
    settle_features(trial);
    settle_families(trial);
    gpu->surface_given = gpu->has_formats = gpu->has_modes = true; /* the negotiation judges the lists */
    vkp_gpu_judge(gpu, &trial->request->device, trial->arena, &trial->verdict->obstacles);
}

/* The swapchain */

/* A report's sizes are those of its tool's window. Where the surface follows the window, ours takes its
 * place. */
static void resize_surface(VkSurfaceCapabilitiesKHR *limits, VkExtent2D window) {
    bool follows = limits->currentExtent.width != VKP_UNDEFINED_SIDE ||
                   vkp_same_extent(limits->minImageExtent, limits->maxImageExtent);
    if (follows) limits->currentExtent = limits->minImageExtent = limits->maxImageExtent = window;
}

static void settle_queue_sharing(VkpSupport *support, const VkpGpu *gpu) {
    uint32_t graphics = gpu->roles[VKP_GRAPHICS], present = gpu->roles[VKP_PRESENT];
    if (graphics == VKP_NO_FAMILY || present == VKP_NO_FAMILY) return;
    support->separate_present_family = graphics != present;
    support->present_only_family = !vkp_family_serves(&gpu->families[present], VKP_TRANSFER);
}

static void judge_swapchain(const Trial *trial) {
    VkpSupport *support = &trial->machine->support;
    const VkpSettings *request = &trial->request->swapchain;
    resize_surface(&support->capabilities, trial->request->window.framebuffer);
    settle_queue_sharing(support, &trial->machine->gpu);
    if (request->hdr_metadata.given && support->takes_hdr_metadata == VKP_UNSET)
        leave_unchecked(trial, "hdr_metadata", NULL, "the GPU's extensions");
    if (request->view_formats.count > 0 && support->has_mutable_format == VKP_UNSET)
        leave_unchecked(trial, "view_formats", NULL, "the GPU's extensions");
    /* Of the usages, only storage is commonly offered by a surface and not by some of its formats. */
    bool may_store = request->usage & support->capabilities.supportedUsageFlags & VK_IMAGE_USAGE_STORAGE_BIT;
    if (may_store && request->format.count > 0 && support->format_usage_count == 0)
        leave_unchecked(trial, "usage", "storage", "the usages that each format allows");
    vkp_negotiate_each(support, request, trial->request->window, &trial->verdict->plan,
                       &trial->verdict->obstacles);
}

void vkp_judge_machine(VkpMachine *machine, VkpSetupRequest *request, VkpArena *arena, VkpVerdict *verdict) {
    Trial trial = {machine, request, arena, verdict};
    judge_instance(&trial);
    judge_gpu(&trial);
    judge_swapchain(&trial);
}
