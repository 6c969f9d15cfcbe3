/* VK_KHR_present_id2, VK_KHR_present_wait2 and VK_EXT_present_timing, on the simulated display. */
#include "host.h"

#ifdef VK_EXT_present_timing

#ifdef _WIN32
#define HOST_DOMAIN VK_TIME_DOMAIN_QUERY_PERFORMANCE_COUNTER_KHR
#else
#define HOST_DOMAIN VK_TIME_DOMAIN_CLOCK_MONOTONIC_KHR
#endif

enum {
    USUAL_STAGES =
        VK_PRESENT_STAGE_QUEUE_OPERATIONS_END_BIT_EXT | VK_PRESENT_STAGE_IMAGE_FIRST_PIXEL_OUT_BIT_EXT
};

/* Time domains. A swapchain has one at a time. Those of its own each start from another point. */

static VkTimeDomainKHR domain_of(Gpu gpu) {
    return (VkTimeDomainKHR)setting_number(gpu, "time_domain", VK_TIME_DOMAIN_PRESENT_STAGE_LOCAL_EXT);
}

static uint64_t domain_id_of(Gpu gpu) {
    return (uint64_t)setting_number(gpu, "time_domain_id", 0);
}

static bool is_local(VkTimeDomainKHR domain) {
    return domain == VK_TIME_DOMAIN_PRESENT_STAGE_LOCAL_EXT || domain == VK_TIME_DOMAIN_SWAPCHAIN_LOCAL_EXT;
}

static int64_t offset_of(VkTimeDomainKHR domain, uint64_t id) {
    return is_local(domain) ? (int64_t)(id % 1000 + 1) * 100 * SECOND : 0;
}

static VkResult VKAPI_CALL fake_GetSwapchainTimeDomainPropertiesEXT(VkDevice device, VkSwapchainKHR swapchain,
                                                                    VkSwapchainTimeDomainPropertiesEXT *out,
                                                                    uint64_t *counter) {
    (void)swapchain;
    Gpu gpu = chain_of(&fake_layer, device)->fake.gpu;
    if (out->timeDomainCount == 0 && (out->pTimeDomains || out->pTimeDomainIds)) return VK_INCOMPLETE;
    lock_display();
    out->timeDomainCount = 1;
    if (out->pTimeDomains) out->pTimeDomains[0] = domain_of(gpu);
    if (out->pTimeDomainIds) out->pTimeDomainIds[0] = domain_id_of(gpu);
    if (counter) *counter = domain_id_of(gpu) + 1;
    unlock_display();
    return VK_SUCCESS;
}

static VkResult VKAPI_CALL fake_GetPhysicalDeviceCalibrateableTimeDomainsKHR(VkPhysicalDevice handle,
                                                                             uint32_t *count,
                                                                             VkTimeDomainKHR *out) {
    Gpu gpu = gpu_of(handle);
    PFN_vkGetPhysicalDeviceCalibrateableTimeDomainsKHR ask =
        gpu.next->vkGetPhysicalDeviceCalibrateableTimeDomainsKHR;
    if (!fakes_extension(gpu, VK_EXT_PRESENT_TIMING_EXTENSION_NAME) &&
        !fakes_extension(gpu, VK_KHR_CALIBRATED_TIMESTAMPS_EXTENSION_NAME))
        return ask(gpu.real, count, out);
    const VkTimeDomainKHR domains[] = {HOST_DOMAIN, VK_TIME_DOMAIN_PRESENT_STAGE_LOCAL_EXT,
                                       VK_TIME_DOMAIN_SWAPCHAIN_LOCAL_EXT};
    return enumerate(domains, COUNT(domains), sizeof *domains, count, out);
}

static VkResult VKAPI_CALL fake_GetCalibratedTimestampsKHR(VkDevice device, uint32_t count,
                                                           const VkCalibratedTimestampInfoKHR *infos,
                                                           uint64_t *times, uint64_t *deviation) {
    const Chain *chain = chain_of(&fake_layer, device);
    PFN_vkGetCalibratedTimestampsKHR ask =
        (PFN_vkGetCalibratedTimestampsKHR)chain->next.vkGetCalibratedTimestamps;
    int64_t now = clock_now();
    VkResult result = VK_SUCCESS;
    *deviation = 1;
    for (uint32_t i = 0; i < count && result == VK_SUCCESS; i++) {
        const VkSwapchainCalibratedTimestampInfoEXT *local =
            find_struct(&infos[i], VK_STRUCTURE_TYPE_SWAPCHAIN_CALIBRATED_TIMESTAMP_INFO_EXT);
        VkTimeDomainKHR domain = infos[i].timeDomain;
        times[i] = (uint64_t)(now + offset_of(domain, local ? local->timeDomainId : 0));
        if (ask && !is_local(domain) && domain != VK_TIME_DOMAIN_CLOCK_MONOTONIC_KHR)
            result = ask(device, 1, &infos[i], &times[i], deviation);
    }
    return result;
}

/* Surfaces and swapchains */

static VkBool32 surface_offers(Gpu gpu, const char *extension) {
    return !setting_has(gpu, "without_surface_support", extension);
}

void describe_timing(Gpu gpu, VkSurfaceCapabilities2KHR *out) {
    VkSurfaceCapabilitiesPresentId2KHR *id =
        find_struct(out, VK_STRUCTURE_TYPE_SURFACE_CAPABILITIES_PRESENT_ID_2_KHR);
    VkSurfaceCapabilitiesPresentWait2KHR *wait =
        find_struct(out, VK_STRUCTURE_TYPE_SURFACE_CAPABILITIES_PRESENT_WAIT_2_KHR);
    VkPresentTimingSurfaceCapabilitiesEXT *timing =
        find_struct(out, VK_STRUCTURE_TYPE_PRESENT_TIMING_SURFACE_CAPABILITIES_EXT);
    if (id && fakes_extension(gpu, VK_KHR_PRESENT_ID_2_EXTENSION_NAME))
        id->presentId2Supported = surface_offers(gpu, VK_KHR_PRESENT_ID_2_EXTENSION_NAME);
    if (wait && fakes_extension(gpu, VK_KHR_PRESENT_WAIT_2_EXTENSION_NAME))
        wait->presentWait2Supported = surface_offers(gpu, VK_KHR_PRESENT_WAIT_2_EXTENSION_NAME);
    if (!timing || !fakes_extension(gpu, VK_EXT_PRESENT_TIMING_EXTENSION_NAME)) return;
    timing->presentTimingSupported = surface_offers(gpu, VK_EXT_PRESENT_TIMING_EXTENSION_NAME);
    timing->presentAtAbsoluteTimeSupported = timing->presentTimingSupported && setting(gpu, "target_times");
    timing->presentAtRelativeTimeSupported = VK_FALSE;
    timing->presentStageQueries = (uint32_t)setting_number(gpu, "present_stages", USUAL_STAGES);
}

static VkResult VKAPI_CALL fake_SetSwapchainPresentTimingQueueSizeEXT(VkDevice device,
                                                                      VkSwapchainKHR swapchain,
                                                                      uint32_t size) {
    (void)device;
    lock_display();
    Screen *screen = find_screen(swapchain);
    bool fits = screen && size >= screen->timing_count;
    if (fits) screen->timing_room = size;
    unlock_display();
    return fits ? VK_SUCCESS : VK_NOT_READY;
}

/* How often the refresh has been found to differ from the last time. */
static uint64_t count_changes(Screen *screen) {
    int64_t refresh = setting(screen->gpu, "variable_refresh") ? -period_of(screen) : period_of(screen);
    screen->refresh_changes += refresh != screen->last_refresh;
    screen->last_refresh = refresh;
    return screen->refresh_changes;
}

static VkResult VKAPI_CALL fake_GetSwapchainTimingPropertiesEXT(VkDevice device, VkSwapchainKHR swapchain,
                                                                VkSwapchainTimingPropertiesEXT *out,
                                                                uint64_t *counter) {
    (void)device;
    lock_display();
    Screen *screen = find_screen(swapchain);
    if (screen) {
        out->refreshDuration = (uint64_t)period_of(screen);
        out->refreshInterval = setting(screen->gpu, "variable_refresh") ? UINT64_MAX : out->refreshDuration;
        if (counter) *counter = count_changes(screen);
    }
    unlock_display();
    return screen ? VK_SUCCESS : VK_NOT_READY;
}

/* Presenting */

static const VkPresentTimingInfoEXT *request_of(const VkPresentInfoKHR *info, uint32_t at) {
    const VkPresentTimingsInfoEXT *all = find_struct(info, VK_STRUCTURE_TYPE_PRESENT_TIMINGS_INFO_EXT);
    return all && all->pTimingInfos ? &all->pTimingInfos[at] : NULL;
}

VkResult check_room_for_timings(const VkPresentInfoKHR *info) {
    bool is_full = false;
    for (uint32_t i = 0; i < info->swapchainCount; i++) {
        if (!request_of(info, i) || !request_of(info, i)->presentStageQueries) continue;
        lock_display();
        const Screen *screen = find_screen(info->pSwapchains[i]);
        is_full |= screen && screen->timing_count >= screen->timing_room;
        unlock_display();
    }
    for (uint32_t i = 0; is_full && info->pResults && i < info->swapchainCount; i++)
        info->pResults[i] = VK_ERROR_PRESENT_TIMING_QUEUE_FULL_EXT;
    return is_full ? VK_ERROR_PRESENT_TIMING_QUEUE_FULL_EXT : VK_SUCCESS;
}

void read_timing_request(const Screen *screen, const VkPresentInfoKHR *info, uint32_t at, Frame *frame) {
    const VkPresentId2KHR *ids = find_struct(info, VK_STRUCTURE_TYPE_PRESENT_ID_2_KHR);
    const VkPresentTimingInfoEXT *request = request_of(info, at);
    if (ids && ids->pPresentIds) frame->id = ids->pPresentIds[at];
    frame->has_present_id |= ids && frame->id && screen->flags & VK_SWAPCHAIN_CREATE_PRESENT_WAIT_2_BIT_KHR;
    if (!request) return;
    frame->stages = request->presentStageQueries;
    frame->wants_timing = frame->stages != 0;
    frame->target = request->targetTime;
    if (!frame->target || frame->target >= NEVER / 2 || !is_queueing(frame->mode)) return;
    frame->not_before = (int64_t)frame->target - offset_of(domain_of(screen->gpu), request->timeDomainId);
    if (request->flags & VK_PRESENT_TIMING_INFO_PRESENT_AT_NEAREST_REFRESH_CYCLE_BIT_EXT &&
        !setting(screen->gpu, "variable_refresh"))
        frame->not_before -= period_of(screen) / 2;
}

static void write_timing(Gpu gpu, const Timing *timing, VkPastPresentationTimingEXT *out) {
    out->presentId = timing->frame.id;
    out->targetTime = timing->frame.target;
    out->timeDomain = domain_of(gpu);
    out->timeDomainId = domain_id_of(gpu);
    out->reportComplete = VK_TRUE;
    out->presentStageCount = 0;
    for (uint32_t stage = 1; stage <= VK_PRESENT_STAGE_IMAGE_FIRST_PIXEL_VISIBLE_BIT_EXT; stage <<= 1) {
        if (!(timing->frame.stages & stage)) continue;
        int64_t time =
            stage == VK_PRESENT_STAGE_QUEUE_OPERATIONS_END_BIT_EXT ? timing->frame.ready : timing->shown;
        if (time) time += offset_of(out->timeDomain, out->timeDomainId);
        out->pPresentStages[out->presentStageCount++] = (VkPresentStageTimeEXT){stage, (uint64_t)time};
    }
}

static VkResult VKAPI_CALL fake_GetPastPresentationTimingEXT(VkDevice device,
                                                             const VkPastPresentationTimingInfoEXT *info,
                                                             VkPastPresentationTimingPropertiesEXT *out) {
    (void)device;
    lock_display();
    Screen *screen = find_screen(info->swapchain);
    uint32_t known = 0, room = out->pPresentationTimings ? out->presentationTimingCount : 0;
    for (Timing timing; screen && screen_read_timing(screen, known, &timing); known++)
        if (known < room) write_timing(screen->gpu, &timing, &out->pPresentationTimings[known]);
    if (!out->pPresentationTimings || known < room) out->presentationTimingCount = known;
    if (screen) {
        screen_take_timings(screen, known < room ? known : room);
        out->timingPropertiesCounter = count_changes(screen);
        out->timeDomainsCounter = domain_id_of(screen->gpu) + 1;
    }
    unlock_display();
    return out->presentationTimingCount < known ? VK_INCOMPLETE : VK_SUCCESS;
}

static VkResult VKAPI_CALL fake_WaitForPresent2KHR(VkDevice device, VkSwapchainKHR swapchain,
                                                   const VkPresentWait2InfoKHR *info) {
    PFN_vkWaitForPresentKHR wait = (PFN_vkWaitForPresentKHR)chain_hook(&fake_layer, "vkWaitForPresentKHR");
    return wait(device, swapchain, info->presentId, info->timeout);
}

const Hook PRESENT_TIMING[] = {
    HOOK(fake, GetSwapchainTimeDomainPropertiesEXT),
    HOOK(fake, GetPhysicalDeviceCalibrateableTimeDomainsKHR),
    HOOK(fake, GetCalibratedTimestampsKHR),
    HOOK(fake, SetSwapchainPresentTimingQueueSizeEXT),
    HOOK(fake, GetSwapchainTimingPropertiesEXT),
    HOOK(fake, GetPastPresentationTimingEXT),
    HOOK(fake, WaitForPresent2KHR),
    {0},
};

#else

void describe_timing(Gpu gpu, VkSurfaceCapabilities2KHR *out) {
    (void)gpu, (void)out;
}

VkResult check_room_for_timings(const VkPresentInfoKHR *info) {
    (void)info;
    return VK_SUCCESS;
}

void read_timing_request(const Screen *screen, const VkPresentInfoKHR *info, uint32_t at, Frame *frame) {
    (void)screen, (void)info, (void)at, (void)frame;
}

const Hook PRESENT_TIMING[] = {{0}};

#endif
