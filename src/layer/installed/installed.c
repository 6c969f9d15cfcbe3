/* Instances, and what host.h asks for, apart from the picture. */
#include "installed.h"
#include "core/base/clock.h"

static VkpLock layer_lock = VKP_LOCK_INITIALIZER, display_lock = VKP_LOCK_INITIALIZER;

void lock_layer(void) {
    vkp_lock_take(&layer_lock);
}

void unlock_layer(void) {
    vkp_lock_give(&layer_lock);
}

void lock_display(void) {
    vkp_lock_take(&display_lock);
    display_show_until(clock_now());
}

void unlock_display(void) {
    vkp_lock_give(&display_lock);
}

int64_t clock_now(void) {
    return (int64_t)(vkp_now() * SECOND);
}

void clock_wait_until(int64_t time) {
    for (int64_t now; (now = clock_now()) < time;) vkp_sleep((double)(time - now) / SECOND);
}

void on_frame_queued(Screen *screen, Frame *frame) {
    (void)screen, (void)frame;
}

void on_frame_ended(Screen *screen, const Frame *frame, bool was_shown) {
    (void)screen, (void)frame, (void)was_shown;
}

bool on_timing_read(const Screen *screen, Timing *timing) {
    (void)screen, (void)timing;
    return true;
}

Gpu gpu_of(VkPhysicalDevice handle) {
    const Chain *chain = chain_of(&fake_layer, handle);
    return (Gpu){handle, -1, &simulation_of(chain)->settings, &chain->next};
}

PFN_vkVoidFunction shared_hook(const char *name) {
    return find_hook(FAKE_HOOKS, name);
}

/* Which sources of timing there are depends on the headers that the layer was built with. */
static void offer_timing(Settings *settings, const Setting *listed) {
    VkpText line;
    vkp_text_clear(&line);
    vkp_text_add(&line, "extensions\tVK_GOOGLE_display_timing\tVK_KHR_present_id\tVK_KHR_present_wait");
#ifdef VK_EXT_present_timing
    vkp_text_add(
        &line,
        "\tVK_KHR_present_id2\tVK_KHR_present_wait2\tVK_KHR_calibrated_timestamps\tVK_EXT_present_timing");
#endif
    for (uint32_t i = 0; listed && i < listed->count; i++) vkp_text_add(&line, "\t%s", listed->words[i]);
    settings_set(settings, line.data);
    settings_set(settings, "target_times");
}

static Simulation *read_simulation(void) {
    Simulation *simulation = allocate(1, sizeof *simulation);
    for (const char *line = vkp_environment("VKPRESENT_SIMULATE"); line; line = strchr(line, '\n'))
        settings_set(&simulation->settings, line += *line == '\n');
    Gpu any = {.index = -1, .settings = &simulation->settings};
    if (setting(any, "refresh_rate")) offer_timing(&simulation->settings, setting(any, "extensions"));
    const Setting *banner = setting(any, "banner");
    if (banner && banner->count) say("simulating %s", banner->words[0]);
    read_faults(simulation, any);
    return simulation;
}

static VkResult VKAPI_CALL own_CreateInstance(const VkInstanceCreateInfo *info,
                                              const VkAllocationCallbacks *allocator, VkInstance *instance) {
    VkResult result = chain_create_instance(&fake_layer, info, allocator, instance);
    if (result == VK_SUCCESS) chain_of(&fake_layer, *instance)->host = read_simulation();
    return result;
}

static void VKAPI_CALL own_DestroyInstance(VkInstance instance, const VkAllocationCallbacks *allocator) {
    Chain *chain = chain_of(&fake_layer, instance);
    Simulation *simulation = chain->host;
    PFN_vkDestroyInstance destroy = chain->next.vkDestroyInstance;
    name_unmet_faults(simulation);
    chain_remove(&fake_layer, chain);
    destroy(instance, allocator);
    settings_unset(&simulation->settings, NULL);
    free(simulation);
}

/* This is the first moment at which there is a GPU to ask. */
static VkResult VKAPI_CALL own_EnumeratePhysicalDevices(VkInstance instance, uint32_t *count,
                                                        VkPhysicalDevice *out) {
    const Chain *chain = chain_of(&fake_layer, instance);
    VkResult result = chain->next.vkEnumeratePhysicalDevices(instance, count, out);
    if (result < 0 || !out || *count == 0) return result;
    lock_layer();
    bool is_first = !simulation_of(chain)->has_named_gaps;
    simulation_of(chain)->has_named_gaps = true;
    unlock_layer();
    if (is_first) name_gaps(gpu_of(out[0]));
    return result;
}

/* These differ in their later arguments, which are passed on as they came. */
// NOLINTBEGIN(bugprone-macro-parentheses)
#define PRESENTATION_SUPPORT(name, parameters, arguments)                                                    \
    static VkBool32 VKAPI_CALL own_##name parameters {                                                       \
        Gpu gpu = gpu_of(handle);                                                                            \
        const Setting *families = setting(gpu, "queue_families");                                            \
        if (families) return family_presents(families, family);                                              \
        return ((VkBool32(VKAPI_PTR *) parameters)gpu.next->vk##name)arguments;                              \
    }
// NOLINTEND(bugprone-macro-parentheses)

PRESENTATION_SUPPORT(GetPhysicalDeviceXlibPresentationSupportKHR,
                     (VkPhysicalDevice handle, uint32_t family, void *display, unsigned long visual),
                     (handle, family, display, visual))
PRESENTATION_SUPPORT(GetPhysicalDeviceXcbPresentationSupportKHR,
                     (VkPhysicalDevice handle, uint32_t family, void *connection, uint32_t visual),
                     (handle, family, connection, visual))
PRESENTATION_SUPPORT(GetPhysicalDeviceWaylandPresentationSupportKHR,
                     (VkPhysicalDevice handle, uint32_t family, void *display), (handle, family, display))
PRESENTATION_SUPPORT(GetPhysicalDeviceWin32PresentationSupportKHR, (VkPhysicalDevice handle, uint32_t family),
                     (handle, family))

static const Hook INSTANCES[] = {
    HOOK(own, CreateInstance),
    HOOK(own, DestroyInstance),
    HOOK(own, EnumeratePhysicalDevices),
    HOOK(own, GetPhysicalDeviceXlibPresentationSupportKHR),
    HOOK(own, GetPhysicalDeviceXcbPresentationSupportKHR),
    HOOK(own, GetPhysicalDeviceWaylandPresentationSupportKHR),
    HOOK(own, GetPhysicalDeviceWin32PresentationSupportKHR),
    {0},
};
static const Hook *const HOOKS[] = {INSTANCES, FAULTS, NULL};

Layer fake_layer = {.hooks = HOOKS, .more = FAKE_HOOKS};
