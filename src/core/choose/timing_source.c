#include "timing_source.h"

/* Those that tell most come first: present wait has neither exact times nor word of dropped frames. Only
 * present timing can take target times, and where it does it goes before the others. */
static const uint32_t ORDER[] = {VKP_SOURCE_PRESENT_TIMING, VKP_SOURCE_WAYLAND, VKP_SOURCE_PRESENT_TIMING,
                                 VKP_SOURCE_DISPLAY_TIMING, VKP_SOURCE_PRESENT_WAIT};

static uint32_t first_among(VkpPreference wishes, uint32_t sources) {
    for (uint32_t i = 0; i < wishes.count; i++)
        if (sources & 1U << wishes.values[i]) return wishes.values[i];
    return VKP_NO_SOURCE;
}

static void add_offered(const VkpTimingSupport *support, VkpText *why) {
    uint32_t offered[VKP_COUNT(ORDER)], count = 0;
    for (uint32_t i = 1; i < VKP_COUNT(ORDER); i++)
        if (support->offered & 1U << ORDER[i]) offered[count++] = ORDER[i];
    vkp_text_add(why, "on offer: %s", count > 0 ? "" : "none");
    if (count > 0) vkp_text_add_names(why, VKP_TIMING_SOURCES, offered, count, NULL);
}

bool vkp_choose_timing_source(const VkpNegotiation *negotiation) {
    const VkpTimingSupport *support = &negotiation->support->timing;
    const VkpPreference *asked = &negotiation->request->timing_source;
    VkpText *why = &negotiation->why->timing_source;
    uint32_t *taken = &negotiation->config->timing_source, skipped = !support->takes_target_times;
    VkpPreference wishes =
        asked->count > 0 ? *asked : (VkpPreference){VKP_COUNT(ORDER) - skipped, ORDER + skipped};
    vkp_why_begin(why, VKP_TIMING_SOURCES, asked, negotiation->support);
    if (!negotiation->config->timing || !support->is_known) {
        *taken = asked->count > 0 ? asked->values[0] : VKP_NO_SOURCE;
        vkp_text_add(why, "%s",
                     negotiation->config->timing ? "only a swapchain can tell which there are"
                                                 : "timing is off");
        return true;
    }
    add_offered(support, why);
    /* With nothing better, one that has failed is kept, in case it recovers. */
    *taken = first_among(wishes, support->offered & ~support->failed);
    if (*taken == VKP_NO_SOURCE) *taken = first_among(wishes, support->offered);
    if (*taken != VKP_NO_SOURCE)
        vkp_text_add(why, "; took %s", vkp_name_of(VKP_TIMING_SOURCES, *taken, NULL));
    return *taken != VKP_NO_SOURCE || asked->count == 0 ||
           VKP_FAIL(negotiation->error, VKP_UNSUPPORTED,
                    "no timing_source fits: %s. Name one that is offered, or leave it out for the best",
                    why->data);
}
