/* The figures of each setup that a swapchain has run. */
#ifndef VKP_HISTORY_H
#define VKP_HISTORY_H

#include "core/choose/settings.h"
#include "stats.h"

enum { VKP_HISTORY_ROWS = 64 };

typedef struct {
    VkpConfig config;
    bool extent_is_asked; /* otherwise it is the window's, and no part of the setup */
    uint32_t image_count;
} VkpSetup;

typedef struct {
    VkpSetup setup;
    VkpFigures figures;
} VkpHistoryRow;

typedef struct {
    VkpSetup present;
    uint64_t count; /* of the rows that have ended */
    VkpHistoryRow rows[VKP_HISTORY_ROWS];
} VkpHistory;

/* Notes the setup in force. If it is a new one, the row so far ends and `stats` starts on the next. */
bool vkp_history_follow(VkpHistory *history, VkpStats *stats, const VkpSetup *setup);

/* Copies out the rows, oldest first, and returns how many there are. */
uint32_t vkp_history_rows(const VkpHistory *history, const VkpStats *stats,
                          VkpHistoryRow rows[VKP_HISTORY_ROWS]);

#endif
