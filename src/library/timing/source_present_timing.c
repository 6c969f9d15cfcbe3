/* VK_EXT_present_timing: exact times, in a time domain of the driver's choosing, from a queue whose size we
 * set. */
#include "source.h"

#ifndef VK_EXT_present_timing

const VkpSourceType VKP_PRESENT_TIMING_SOURCE = {.name = VKP_SOURCE_PRESENT_TIMING};

#else

#include "core/base/clock.h"
#include <stdlib.h>

enum { QUEUE_SIZE = 512, AT_ONCE = 32, MOST_STAGES = 4, MOST_DOMAINS = 8, CALIBRATION_TRIES = 3 };

/* Two clocks drift apart, and a reading that took longer than the second was interrupted. */
static const double CALIBRATION_PERIOD = 1, QUICK_READING = 0.0001;

typedef struct {
    bool is_known;
    VkTimeDomainKHR kind;
    uint64_t id;
    uint64_t ticks; /* its nanoseconds at the moment `time` of our clock */
    double time;
} Domain;

typedef struct {
    VkpSource source;
    VkpVulkan *vulkan;
    VkPresentStageFlagsEXT stage;
    VkSwapchainKHR swapchain;
    uint64_t told, presented; /* the frames before these numbers have been */
    uint32_t room;            /* in the driver's queue */
    bool can_be_replaced;
    double refresh;
    uint64_t properties_counter, domains_counter;
    Domain domain, earlier_domain; /* results in the second may still be on their way */
    VkPresentTimingInfoEXT wish;
    VkPresentTimingsInfoEXT wishes;
} PresentTiming;

/* Time domains */

static bool is_local(VkTimeDomainKHR kind) {
    return kind == VK_TIME_DOMAIN_PRESENT_STAGE_LOCAL_EXT || kind == VK_TIME_DOMAIN_SWAPCHAIN_LOCAL_EXT;
}

static bool can_be_calibrated(const VkpVulkan *vulkan, VkTimeDomainKHR kind) {
    VkTimeDomainKHR kinds[MOST_DOMAINS];
    uint32_t count = MOST_DOMAINS;
    if (!vulkan->vkGetPhysicalDeviceCalibrateableTimeDomainsKHR ||
        vulkan->vkGetPhysicalDeviceCalibrateableTimeDomainsKHR(vulkan->gpu, &count, kinds) < 0)
        return false;
    while (count > 0 && kinds[count - 1] != kind) count--;
    return count > 0;
}

static void calibrate(PresentTiming *self) {
    Domain *domain = &self->domain;
    /* Mesa's is the display's clock under another name. If another driver's is not, its times will make no
     * sense. */
    if (!can_be_calibrated(self->vulkan, domain->kind)) {
        double now = vkp_now();
        *domain =
            (Domain){true, domain->kind, domain->id, vkp_nanoseconds(now - vkp_from_display_clock(0)), now};
        return;
    }
    VkSwapchainCalibratedTimestampInfoEXT local = {VK_STRUCTURE_TYPE_SWAPCHAIN_CALIBRATED_TIMESTAMP_INFO_EXT,
                                                   NULL, self->swapchain, self->stage, domain->id};
    VkCalibratedTimestampInfoKHR info = {VK_STRUCTURE_TYPE_CALIBRATED_TIMESTAMP_INFO_KHR,
                                         is_local(domain->kind) ? &local : NULL, domain->kind};
    for (int try = 0; try < CALIBRATION_TRIES; try++) {
        uint64_t ticks, deviation;
        double before = vkp_now();
        if (self->vulkan->vkGetCalibratedTimestampsKHR(self->vulkan->device, 1, &info, &ticks, &deviation) !=
            VK_SUCCESS)
            return;
        double after = vkp_now();
        if (after - before > QUICK_READING && domain->is_known) continue;
        *domain = (Domain){true, domain->kind, domain->id, ticks, (before + after) / 2};
        if (after - before <= QUICK_READING) return;
    }
}

/* A device's own domain counts ticks of another length, so it is of no use. */
static void choose_domain(PresentTiming *self) {
    VkTimeDomainKHR kinds[MOST_DOMAINS];
    uint64_t ids[MOST_DOMAINS];
    VkSwapchainTimeDomainPropertiesEXT offered = {VK_STRUCTURE_TYPE_SWAPCHAIN_TIME_DOMAIN_PROPERTIES_EXT,
                                                  NULL, MOST_DOMAINS, kinds, ids};
    if (self->vulkan->vkGetSwapchainTimeDomainPropertiesEXT(self->vulkan->device, self->swapchain, &offered,
                                                            &self->domains_counter) < 0)
        return;
    self->earlier_domain = self->domain;
    self->domain = (Domain){0};
    for (uint32_t i = 0; i < offered.timeDomainCount && i < MOST_DOMAINS && !self->domain.is_known; i++) {
        if (kinds[i] == VK_TIME_DOMAIN_DEVICE_KHR || kinds[i] == VK_TIME_DOMAIN_QUERY_PERFORMANCE_COUNTER_KHR)
            continue;
        self->domain = (Domain){.kind = kinds[i], .id = ids[i]};
        calibrate(self);
    }
}

static const Domain *find_domain(const PresentTiming *self, const VkPastPresentationTimingEXT *result) {
    const Domain *domain = result->timeDomainId == self->domain.id ? &self->domain : &self->earlier_domain;
    return domain->is_known && domain->id == result->timeDomainId && domain->kind == result->timeDomain
               ? domain
               : NULL;
}

/* Results */

static void read_properties(PresentTiming *self) {
    VkSwapchainTimingPropertiesEXT properties = {.sType = VK_STRUCTURE_TYPE_SWAPCHAIN_TIMING_PROPERTIES_EXT};
    if (self->vulkan->vkGetSwapchainTimingPropertiesEXT(self->vulkan->device, self->swapchain, &properties,
                                                        &self->properties_counter) == VK_SUCCESS)
        self->refresh = (double)properties.refreshDuration * 1e-9;
}

static void tell(PresentTiming *self, const VkPastPresentationTimingEXT *result) {
    uint64_t number = result->presentId - 1, ticks = 0;
    if (self->room < QUEUE_SIZE) self->room++;
    if (number < self->told || number >= self->presented) return;
    vkp_source_pass_over(&self->source, &self->told, number, VKP_UNKNOWN);
    for (uint32_t i = 0; i < result->presentStageCount && i < MOST_STAGES; i++)
        if (result->pPresentStages[i].stage == self->stage) ticks = result->pPresentStages[i].time;
    const Domain *domain = find_domain(self, result);
    VkpFeedback feedback = {.number = self->told++, .refresh = self->refresh, .has_no_time = ticks == 0};
    /* A time of 0 is unknown, but where frames can be replaced it is how one that never reached the stage
     * comes back. */
    if (ticks == 0 && self->can_be_replaced) feedback.outcome = VKP_DROPPED;
    if (ticks != 0 && domain) {
        feedback.outcome = VKP_SHOWN;
        feedback.time = domain->time + (double)(int64_t)(ticks - domain->ticks) * 1e-9;
    }
    vkp_source_tell(&self->source, feedback);
}

static VkResult fetch(PresentTiming *self) {
    VkPresentStageTimeEXT stages[AT_ONCE][MOST_STAGES];
    VkPastPresentationTimingEXT results[AT_ONCE];
    for (uint32_t i = 0; i < AT_ONCE; i++)
        results[i] = (VkPastPresentationTimingEXT){.sType = VK_STRUCTURE_TYPE_PAST_PRESENTATION_TIMING_EXT,
                                                   .presentStageCount = MOST_STAGES,
                                                   .pPresentStages = stages[i]};
    VkPastPresentationTimingInfoEXT info = {.sType = VK_STRUCTURE_TYPE_PAST_PRESENTATION_TIMING_INFO_EXT,
                                            .swapchain = self->swapchain};
    VkPastPresentationTimingPropertiesEXT past = {
        .sType = VK_STRUCTURE_TYPE_PAST_PRESENTATION_TIMING_PROPERTIES_EXT,
        .presentationTimingCount = AT_ONCE,
        .pPresentationTimings = results};
    VkResult result = self->vulkan->vkGetPastPresentationTimingEXT(self->vulkan->device, &info, &past);
    if (result < 0) return result;
    if (past.timingPropertiesCounter != self->properties_counter) read_properties(self);
    if (past.timeDomainsCounter != self->domains_counter) choose_domain(self);
    for (uint32_t i = 0; i < past.presentationTimingCount && i < AT_ONCE; i++) tell(self, &results[i]);
    return result;
}

static void collect(VkpSource *source) {
    PresentTiming *self = (PresentTiming *)source;
    for (int call = 0; call <= QUEUE_SIZE / AT_ONCE && self->swapchain && self->told < self->presented;
         call++)
        if (fetch(self) != VK_INCOMPLETE) break;
}

/* Presents */

static void take_swapchain(PresentTiming *self, const VkpOutgoing *frame) {
    self->swapchain = frame->swapchain;
    self->told = self->presented = frame->number;
    self->domain = (Domain){0};
    bool has_queue = self->vulkan->vkSetSwapchainPresentTimingQueueSizeEXT(
                         self->vulkan->device, self->swapchain, QUEUE_SIZE) == VK_SUCCESS;
    self->room = has_queue ? QUEUE_SIZE : 0;
    read_properties(self);
}

/* A present that would find the queue full asks for no time, and so is not lost. */
static void before_present(VkpSource *source, const VkpOutgoing *frame) {
    PresentTiming *self = (PresentTiming *)source;
    const Domain *domain = &self->domain;
    if (!self->swapchain) take_swapchain(self, frame);
    if (!domain->is_known)
        choose_domain(self);
    else if (vkp_now() - domain->time > CALIBRATION_PERIOD)
        calibrate(self);
    bool has_target = frame->target > 0 && domain->is_known;
    self->wish = (VkPresentTimingInfoEXT){
        .sType = VK_STRUCTURE_TYPE_PRESENT_TIMING_INFO_EXT,
        .flags = has_target ? VK_PRESENT_TIMING_INFO_PRESENT_AT_NEAREST_REFRESH_CYCLE_BIT_EXT : 0,
        .targetTime = has_target ? domain->ticks + vkp_nanoseconds(frame->target - domain->time) : 0,
        .timeDomainId = domain->id,
        .presentStageQueries = self->room > 0 ? self->stage : 0,
        .targetTimeDomainPresentStage = self->stage,
    };
}

static bool mend_present(VkpSource *source, VkResult failure) {
    PresentTiming *self = (PresentTiming *)source;
    self->wish.presentStageQueries = 0;
    return failure == VK_ERROR_PRESENT_TIMING_QUEUE_FULL_EXT;
}

static void after_present(VkpSource *source, const VkpOutgoing *frame) {
    PresentTiming *self = (PresentTiming *)source;
    if (self->wish.presentStageQueries) self->room--;
    self->presented = frame->number + 1;
    self->can_be_replaced = frame->can_be_replaced;
}

static void forget_swapchain(VkpSource *source) {
    PresentTiming *self = (PresentTiming *)source;
    collect(source);
    vkp_source_pass_over(source, &self->told, self->presented, VKP_UNKNOWN);
    self->swapchain = VK_NULL_HANDLE;
}

static VkpSource *open_source(const VkpSourceNeeds *needs) {
    PresentTiming *self = calloc(1, sizeof *self);
    if (!self) return NULL;
    self->vulkan = needs->vulkan;
    self->stage = needs->support->stage;
    self->wishes =
        (VkPresentTimingsInfoEXT){VK_STRUCTURE_TYPE_PRESENT_TIMINGS_INFO_EXT, NULL, 1, &self->wish};
    self->source = (VkpSource){.tag = VKP_PRESENT_ID2_TAG,
                               .present_next = &self->wishes,
                               .takes_target_times = needs->support->takes_target_times};
    return &self->source;
}

static void close_source(VkpSource *source) {
    free(source);
}

const VkpSourceType VKP_PRESENT_TIMING_SOURCE = {
    .name = VKP_SOURCE_PRESENT_TIMING,
    .description = "VK_EXT_present_timing",
    .delay = VKP_LATE_FEEDBACK,
    .open = open_source,
    .close = close_source,
    .collect = collect,
    .forget_swapchain = forget_swapchain,
    .before_present = before_present,
    .mend_present = mend_present,
    .after_present = after_present,
};

#endif
