/* The figures of each setup that a presenter has run. */
#ifndef VKP_HISTORY_H
#define VKP_HISTORY_H

#include "stats.h"

typedef struct {
    VkpConfig config; /* with no extent or timing source, unless one was asked for */
    uint32_t image_count, source;
} VkpSetup;

typedef struct {
    VkpSetup present;
    uint64_t count; /* of the rows that have ended */
    struct VkpHistoryRow *rows[VKP_HISTORY_ROWS];
} VkpHistory;

void vkp_history_destroy(VkpHistory *history);

/* Notes the setup in force. If it is a new one, the row so far ends and `stats` starts on the next. */
bool vkp_history_follow(VkpHistory *history, VkpMeasurements *stats, const VkpSetup *setup);

/* A row's setup and figures, oldest first; or NULL past the last. */
const VkpSetup *vkp_history_row(const VkpHistory *history, const VkpMeasurements *stats, uint32_t index,
                                VkpStats *figures);

#endif
