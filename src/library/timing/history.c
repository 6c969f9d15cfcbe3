#include "history.h"

#include "core/choose/fields.h"
#include <stdlib.h>

struct VkpHistoryRow {
    VkpSetup setup;
    VkpStats figures;
};

void vkp_history_destroy(VkpHistory *history) {
    for (uint32_t i = 0; i < VKP_HISTORY_ROWS; i++) free(history->rows[i]);
}

/* With no memory for it, the row is lost and presenting goes on. */
static void end_row(VkpHistory *history, const VkpMeasurements *stats) {
    struct VkpHistoryRow **row = &history->rows[history->count % VKP_HISTORY_ROWS];
    if (!*row) *row = malloc(sizeof **row);
    if (!*row) return;
    **row = (struct VkpHistoryRow){history->present, vkp_stats_of_setup(stats)};
    history->count++;
}

bool vkp_history_follow(VkpHistory *history, VkpMeasurements *stats, const VkpSetup *setup) {
    bool is_new = !vkp_same_config(&history->present.config, &setup->config) ||
                  history->present.source != setup->source;
    if (is_new && stats->setup.counts.frames > 0) end_row(history, stats);
    if (is_new && history->present.image_count > 0) vkp_stats_begin_setup(stats);
    history->present = *setup;
    return is_new;
}

const VkpSetup *vkp_history_row(const VkpHistory *history, const VkpMeasurements *stats, uint32_t index,
                                VkpStats *figures) {
    bool has_present = stats->setup.counts.frames > 0;
    uint32_t room = VKP_HISTORY_ROWS - has_present;
    uint64_t row = (history->count > room ? history->count - room : 0) + index;
    if (row > history->count || (row == history->count && !has_present)) return NULL;
    const struct VkpHistoryRow *ended = row < history->count ? history->rows[row % VKP_HISTORY_ROWS] : NULL;
    *figures = ended ? ended->figures : vkp_stats_of_setup(stats);
    return ended ? &ended->setup : &history->present;
}
