#include "history.h"

#include <string.h>

static bool same_hdr(const VkpHdr *a, const VkpHdr *b) {
    size_t size = sizeof *a - offsetof(VkpHdr, red);
    return a->given == b->given && memcmp((const char *)&a->red, (const char *)&b->red, size) == 0;
}

static bool same_setup(const VkpSetup *first, const VkpSetup *second) {
    const VkpConfig *a = &first->config, *b = &second->config;
#define SAME(field) (a->field == b->field)
    return SAME(format) && SAME(color_space) && SAME(present_mode) && SAME(sharing) && SAME(pre_transform) &&
           SAME(composite_alpha) && SAME(min_image_count) && SAME(array_layers) && SAME(frames_in_flight) &&
           SAME(pacing) && SAME(refreshes_per_frame) && SAME(max_fps) && SAME(usage) && SAME(clipped) &&
           SAME(auto_recreate) && SAME(raw_color) && SAME(timing) && SAME(overlay) &&
           same_hdr(&a->hdr_metadata, &b->hdr_metadata) && SAME(view_formats.count) &&
           memcmp(a->view_formats.values, b->view_formats.values, a->view_formats.count * sizeof(uint32_t)) ==
               0 &&
           first->extent_is_asked == second->extent_is_asked &&
           (!first->extent_is_asked || vkp_same_extent(a->extent, b->extent));
}

bool vkp_history_follow(VkpHistory *history, VkpStats *stats, const VkpSetup *setup) {
    bool is_new = !same_setup(&history->present, setup);
    if (is_new && stats->setup.counts.frames > 0)
        history->rows[history->count++ % VKP_HISTORY_ROWS] =
            (VkpHistoryRow){history->present, vkp_stats_of_setup(stats)};
    if (is_new && history->present.image_count > 0) vkp_stats_begin_setup(stats);
    history->present = *setup;
    return is_new;
}

uint32_t vkp_history_rows(const VkpHistory *history, const VkpStats *stats,
                          VkpHistoryRow rows[VKP_HISTORY_ROWS]) {
    bool has_present = stats->setup.counts.frames > 0;
    uint32_t count = 0, room = VKP_HISTORY_ROWS - has_present;
    for (uint64_t row = history->count > room ? history->count - room : 0; row < history->count; row++)
        rows[count++] = history->rows[row % VKP_HISTORY_ROWS];
    if (has_present) rows[count++] = (VkpHistoryRow){history->present, vkp_stats_of_setup(stats)};
    return count;
}
