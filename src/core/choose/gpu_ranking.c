#include "gpu_ranking.h"

#include "core/advice/spelling.h"
#include "core/base/selector.h"
#include <stdlib.h>
#include <string.h>

static const uint32_t TYPES_BEST_FIRST[] = {
    VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU, VK_PHYSICAL_DEVICE_TYPE_INTEGRATED_GPU,
    VK_PHYSICAL_DEVICE_TYPE_VIRTUAL_GPU,  VK_PHYSICAL_DEVICE_TYPE_OTHER,
    VK_PHYSICAL_DEVICE_TYPE_CPU,
};

static const double MEBIBYTE = 1 << 20;

/* Queue families */

bool vkp_family_serves(const VkpFamily *family, VkpRole role) {
    /* A family that draws or computes can transfer, whether or not it says so. */
    static const VkQueueFlags ENOUGH[VKP_ROLES] = {
        [VKP_GRAPHICS] = VK_QUEUE_GRAPHICS_BIT,
        [VKP_COMPUTE] = VK_QUEUE_COMPUTE_BIT,
        [VKP_TRANSFER] = VK_QUEUE_GRAPHICS_BIT | VK_QUEUE_COMPUTE_BIT | VK_QUEUE_TRANSFER_BIT,
    };
    return family->count > 0 &&
           (role == VKP_PRESENT ? family->presents : (family->flags & ENOUGH[role]) != 0);
}

/* Lower is better. Graphics and presentation like to share; an extra role likes a family to itself, and
 * the one that can do least else. */
static uint32_t cost(const VkpGpu *gpu, uint32_t index, VkpRole role) {
    const VkpFamily *family = &gpu->families[index];
    if (role == VKP_GRAPHICS) return !family->presents;
    if (role == VKP_PRESENT)
        return index == gpu->roles[VKP_GRAPHICS] ? 0 : 1 + !vkp_family_serves(family, VKP_TRANSFER);
    uint32_t bits[32], abilities = vkp_split_flags(family->flags, bits);
    bool taken = vkp_includes(gpu->roles, role, index), draws = family->flags & VK_QUEUE_GRAPHICS_BIT;
    bool computes = family->flags & VK_QUEUE_COMPUTE_BIT;
    return taken * 256U + draws * 128U + computes * 64U + abilities;
}

static uint32_t best_family(const VkpGpu *gpu, VkpRole role) {
    uint32_t best = VKP_NO_FAMILY;
    for (uint32_t i = 0; i < gpu->family_count; i++) {
        if (!vkp_family_serves(&gpu->families[i], role)) continue;
        if (best == VKP_NO_FAMILY || cost(gpu, i, role) < cost(gpu, best, role)) best = i;
    }
    return best;
}

static bool is_wanted(const VkpGpu *gpu, const VkpRequirements *wanted, VkpRole role) {
    if (role == VKP_PRESENT) return gpu->surface_given;
    return role == VKP_GRAPHICS || vkp_includes(wanted->queues.values, wanted->queues.count, role);
}

static void assign_roles(VkpGpu *gpu, const VkpRequirements *wanted) {
    for (VkpRole role = VKP_GRAPHICS; role < VKP_ROLES; role++)
        gpu->roles[role] = is_wanted(gpu, wanted, role) ? best_family(gpu, role) : VKP_NO_FAMILY;
}

/* Reasons */

typedef struct {
    VkpGpu *gpu;
    const VkpRequirements *wanted;
    VkpArena *arena;
    const VkpObstacleSink *obstacles; /* may be NULL */
    VkpText text;
} Judge;

/* Finishes the reason that has been begun in the judge's text, if one has. */
VKP_PRINTF(4)
static void reject(Judge *judge, const char *option, const char *item, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vkp_text_add_list(&judge->text, format, arguments);
    va_end(arguments);
    vkp_strings_add(&judge->gpu->reasons, judge->arena, judge->text.data);
    if (judge->obstacles) vkp_obstacle(judge->obstacles, option, item, judge->text.data);
    vkp_text_clear(&judge->text);
}

const VkpSelector *vkp_gpu_selected_by(const VkpGpu *gpu, const VkpSelector *selector) {
    while (selector && ((selector->has_index && selector->index != gpu->index) ||
                        (selector->name && !vkp_contains_ignoring_case(gpu->name, selector->name))))
        selector = selector->fallback;
    return selector;
}

static void judge_selection(Judge *judge) {
    const VkpSelector *selector = &judge->wanted->gpu, *match = vkp_gpu_selected_by(judge->gpu, selector);
    judge->gpu->selector_rank = 0;
    for (const VkpSelector *item = selector; item != match; item = item->fallback)
        judge->gpu->selector_rank++;
    if (match) return;
    if (selector->fallback) {
        vkp_text_add(&judge->text, "it is none of those that gpu asks for");
        for (const VkpSelector *item = selector; item; item = item->fallback) {
            vkp_text_add(&judge->text, "%s", item == selector ? ": " : ", ");
            vkp_text_add_selector(&judge->text, item);
        }
        reject(judge, "gpu", NULL, "%s", "");
    } else if (selector->has_index) {
        reject(judge, "gpu", NULL, "%s asks for GPU %u", judge->wanted->gpu_origin, selector->index);
    } else {
        vkp_text_add(&judge->text, "its name does not contain ");
        vkp_text_add_quoted(&judge->text, selector->name);
        reject(judge, "gpu", NULL, ", which %s asks for", judge->wanted->gpu_origin);
    }
}

static void judge_type(Judge *judge) {
    const VkpPreference *types = &judge->wanted->type;
    VkpGpu *gpu = judge->gpu;
    gpu->type_rank = types->count ? vkp_position(types->values, types->count, gpu->type)
                                  : vkp_position(TYPES_BEST_FIRST, VKP_COUNT(TYPES_BEST_FIRST), gpu->type);
    if (types->count == 0 || gpu->type_rank < types->count) return;
    vkp_text_add(&judge->text, "its type is ");
    vkp_text_add_name(&judge->text, VKP_GPU_TYPES, gpu->type);
    vkp_text_add(&judge->text, ", and type asks for ");
    vkp_text_add_names(&judge->text, VKP_GPU_TYPES, types->values, types->count, NULL);
    reject(judge, "device.type", NULL, "%s", "");
}

bool vkp_gpu_is_candidate(const VkpGpu *gpu, const VkpRequirements *requirements) {
    const VkpPreference *types = &requirements->type;
    return vkp_gpu_selected_by(gpu, &requirements->gpu) &&
           (types->count == 0 || vkp_includes(types->values, types->count, gpu->type));
}

static void judge_minimums(Judge *judge) {
    const VkpGpu *gpu = judge->gpu;
    if ((double)gpu->memory < judge->wanted->min_memory)
        reject(judge, "device.min_memory", NULL,
               "it has %.0f MiB of memory, and min_memory asks for %.0f MiB", (double)gpu->memory / MEBIBYTE,
               judge->wanted->min_memory / MEBIBYTE);
    if (gpu->usable_version >= judge->wanted->min_api_version) return;
    vkp_text_add(&judge->text, "it offers Vulkan ");
    vkp_text_add_version(&judge->text, gpu->usable_version);
    if (gpu->usable_version < gpu->api_version)
        vkp_text_add(&judge->text, " (held to the instance's api_version)");
    vkp_text_add(&judge->text, ", and min_api_version asks for ");
    vkp_text_add_version(&judge->text, judge->wanted->min_api_version);
    reject(judge, "device.min_api_version", NULL, "%s", "");
}

bool vkp_gpu_may_enable(const VkpGpu *gpu, const char *extension) {
    return !gpu->offscreen || !(strstr(extension, "_swapchain") || strstr(extension, "_present") ||
                                strstr(extension, "_hdr") || strstr(extension, "_display"));
}

static void judge_extension(Judge *judge, const char *name) {
    if (vkp_strings_has(&judge->gpu->extensions, name)) {
        if (!vkp_gpu_may_enable(judge->gpu, name))
            reject(judge, "device.extensions", name, "%s needs an instance that is not offscreen", name);
        return;
    }
    vkp_text_add(&judge->text, "it lacks the extension ");
    vkp_text_add_quoted(&judge->text, name);
    vkp_text_add_suggestion(&judge->text, &judge->gpu->extensions, name);
    reject(judge, "device.extensions", name, "%s", "");
}

static void judge_features(Judge *judge) {
    const VkpGpu *gpu = judge->gpu;
    const VkpPreference *wanted = &judge->wanted->features;
    for (const uint32_t *feature = wanted->values; feature < wanted->values + wanted->count; feature++) {
        if (gpu->features.has[*feature]) continue;
        const char *name = vkp_name_of(VKP_FEATURES, *feature, NULL);
        bool is_held =
            gpu->usable_version < gpu->api_version && gpu->usable_version < vkp_feature_version(*feature);
        reject(judge, "device.features", name, "it lacks the feature %s%s", name,
               is_held ? " (while held to the instance's api_version)" : "");
    }
}

static void judge_families(Judge *judge) {
    for (VkpRole role = VKP_GRAPHICS; role < VKP_ROLES; role++)
        if (role != VKP_PRESENT && is_wanted(judge->gpu, judge->wanted, role) &&
            judge->gpu->roles[role] == VKP_NO_FAMILY)
            reject(judge, "device.queues", vkp_name_of(VKP_QUEUE_ROLES, role, NULL),
                   "it has no %s queue family", vkp_name_of(VKP_QUEUE_ROLES, role, NULL));
}

static void judge_presentation(Judge *judge) {
    const VkpGpu *gpu = judge->gpu;
    if (!vkp_strings_has(&gpu->extensions, VK_KHR_SWAPCHAIN_EXTENSION_NAME))
        reject(judge, "device", NULL, "it lacks %s, so it cannot present", VK_KHR_SWAPCHAIN_EXTENSION_NAME);
    if (gpu->not_asked && gpu->reasons.count == 0) reject(judge, "device", NULL, "%s", gpu->not_asked);
    if (gpu->failed_query || gpu->not_asked) return;
    if (gpu->roles[VKP_PRESENT] == VKP_NO_FAMILY) {
        reject(judge, "device", NULL, "none of its queue families can present to this surface");
        return;
    }
    if (!gpu->has_formats) reject(judge, "device", NULL, "it offers no format for this surface");
    if (!gpu->has_modes) reject(judge, "device", NULL, "it offers no present mode for this surface");
}

static void judge_gpu(Judge *judge) {
    vkp_text_clear(&judge->text);
    assign_roles(judge->gpu, judge->wanted);
    judge_selection(judge);
    judge_type(judge);
    judge_minimums(judge);
    for (uint32_t i = 0; i < judge->wanted->extensions.count; i++)
        judge_extension(judge, judge->wanted->extensions.items[i]);
    judge_features(judge);
    judge_families(judge);
    if (judge->gpu->failed_query)
        reject(judge, "device", NULL, "asking it failed: %s", judge->gpu->failed_query);
    if (judge->gpu->surface_given) judge_presentation(judge);
}

void vkp_gpu_judge(VkpGpu *gpu, const VkpRequirements *requirements, VkpArena *arena,
                   const VkpObstacleSink *obstacles) {
    judge_gpu(&(Judge){.gpu = gpu, .wanted = requirements, .arena = arena, .obstacles = obstacles});
}

/* Order */

static bool splits_presentation(const VkpGpu *gpu) {
    return gpu->surface_given && gpu->roles[VKP_PRESENT] != gpu->roles[VKP_GRAPHICS];
}

/* Negative if `a` is the better, and `ground` says on what it was decided. */
static int compare_on(const VkpGpu *a, const VkpGpu *b, const char **ground) {
    const struct {
        uint64_t a, b; /* less is better */
        const char *ground;
    } tests[] = {
        {a->reasons.count > 0, b->reasons.count > 0, "meeting the requirements"},
        {a->selector_rank, b->selector_rank, "the order in gpu"},
        {a->type_rank, b->type_rank, "type"},
        {splits_presentation(a), splits_presentation(b), "drawing and presenting with one queue family"},
        {b->memory, a->memory, "memory"},
        {a->index, b->index, "the driver's order alone"},
    };
    for (uint32_t i = 0; i < VKP_COUNT(tests); i++) {
        *ground = tests[i].ground;
        if (tests[i].a != tests[i].b) return tests[i].a < tests[i].b ? -1 : 1;
    }
    return 0;
}

static int compare(const void *a, const void *b) {
    const char *ground;
    return compare_on(a, b, &ground);
}

static void explain_roles(const VkpGpu *gpu, VkpText *text) {
    const char *separator = "; queue families: ";
    for (VkpRole role = VKP_GRAPHICS; role < VKP_ROLES; role++) {
        if (gpu->roles[role] == VKP_NO_FAMILY) continue;
        vkp_text_add(text, "%s%s %u", separator, vkp_name_of(VKP_QUEUE_ROLES, role, NULL), gpu->roles[role]);
        separator = ", ";
    }
}

static void explain_rank(const VkpGpu *gpus, uint32_t count, uint32_t place, VkpText *text) {
    const char *ground = "";
    if (count > 1) compare_on(&gpus[0], &gpus[place ? place : 1], &ground);
    vkp_text_clear(text);
    if (gpus[place].reasons.count > 0) {
        vkp_text_add(text, "it does not meet the requirements");
        return;
    }
    if (count == 1)
        vkp_text_add(text, "it is the only GPU, and meets the requirements");
    else if (place == 0)
        vkp_text_add(text, "it is the best of %u, ahead of GPU %u by %s", count, gpus[1].index, ground);
    else
        vkp_text_add(text, "it is suitable, but GPU %u is ahead by %s", gpus[0].index, ground);
    explain_roles(&gpus[place], text);
}

/* For the best GPU, when those that were preferred to it cannot be had. */
static void explain_fallback(const VkpGpu *gpus, uint32_t count, const VkpSelector *selector, VkpText *text) {
    const VkpSelector *taken = vkp_gpu_selected_by(&gpus[0], selector);
    if (gpus[0].reasons.count > 0 || taken == selector) return;
    vkp_text_add(text, "; it is a fallback, as gpu asks first for ");
    for (uint32_t rank = 0; selector != taken; selector = selector->fallback, rank++) {
        const VkpGpu *unfit = gpus;
        while (unfit < gpus + count && unfit->selector_rank != rank) unfit++;
        vkp_text_add(text, "%s", rank > 0 ? ", then " : "");
        vkp_text_add_selector(text, selector);
        vkp_text_add(text, " (%s)", unfit < gpus + count ? unfit->reasons.items[0] : "there is no such GPU");
    }
}

void vkp_gpus_rank(VkpGpu *gpus, uint32_t count, const VkpRequirements *requirements, VkpArena *arena) {
    Judge judge = {.wanted = requirements, .arena = arena};
    for (judge.gpu = gpus; judge.gpu < gpus + count; judge.gpu++) judge_gpu(&judge);
    qsort(gpus, count, sizeof *gpus, compare);
    for (uint32_t place = 0; place < count; place++) {
        explain_rank(gpus, count, place, &judge.text);
        if (place == 0 && !arena->exhausted) explain_fallback(gpus, count, &requirements->gpu, &judge.text);
        gpus[place].why = vkp_arena_string(arena, judge.text.data);
    }
}

static bool cannot_present(const VkpGpu *gpu) {
    return gpu->surface_given && !gpu->not_asked && !(gpu->has_formats && gpu->has_modes);
}

/* To ask for less helps only if something that was asked for is at fault. */
static void advise(const VkpGpu *gpus, uint32_t count, int screen_depth, VkpText *text) {
    uint32_t unable = 0;
    for (uint32_t i = 0; i < count; i++) unable += cannot_present(&gpus[i]);
    if (unable > 0 && screen_depth > 0 && screen_depth < 24)
        vkp_text_add(
            text,
            "\nThe X screen has a colour depth of %d bits, and this driver needs 24 or more. Start the "
            "server with a depth of 24, as in `xvfb-run -s '-screen 0 1280x800x24'`.",
            screen_depth);
    else if (unable == count)
        vkp_text_add(text,
                     "\nNo driver here can present to this surface, whatever is asked for. Install the "
                     "driver of the GPU that runs the display, or Mesa's software one (mesa-vulkan-drivers); "
                     "`vkpresent info` shows what there is.");
    else
        vkp_text_add(text, "\nAsk for less, or run `vkpresent info` to see what each GPU has.");
}

void vkp_gpus_refuse(const VkpGpu *gpus, uint32_t count, int screen_depth, VkpError *error) {
    if (count == 0) {
        vkp_error_set(
            error, VKP_NO_GPU,
            "a Vulkan driver is installed, but it found no GPU. Install the driver that matches your GPU, "
            "or Mesa's software one (mesa-vulkan-drivers)");
        return;
    }
    vkp_error_set(error, VKP_NO_GPU, "no GPU meets the requirements:");
    for (const VkpGpu *gpu = gpus; gpu < gpus + count; gpu++) {
        vkp_text_add(&error->message, "\n  GPU %u, ", gpu->index);
        vkp_text_add_quoted(&error->message, gpu->name);
        vkp_text_add(&error->message, " (");
        vkp_text_add_name(&error->message, VKP_GPU_TYPES, gpu->type);
        vkp_text_add(&error->message, "):");
        for (uint32_t i = 0; i < gpu->reasons.count; i++)
            vkp_text_add(&error->message, "\n    - %s", gpu->reasons.items[i]);
    }
    advise(gpus, count, screen_depth, &error->message);
}
