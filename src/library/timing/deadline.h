/* How long before a refresh the display must have a frame. Pure.
 *
 * Nobody announces it, so a search lowers it frame by frame until one misses. A frame that is on time proves
 * that its lead was enough. A miss proves little, as a busy machine causes misses at any lead. So one miss
 * changes nothing, and misses close together raise the deadline only until a search gets back down. */
#ifndef VKP_DEADLINE_H
#define VKP_DEADLINE_H

#include "core/base/base.h"

/* All in seconds. */
typedef struct {
    double period;
    double value, margin;     /* frames are planned for their sum */
    double found;             /* by the last search */
    double best, best_period; /* the lowest that any search has found, and at which refresh period */
    uint32_t on_time, misses; /* in a row */
    double last_miss, margin_changed;
    uint32_t quick_searches; /* that are left, to get back to the best */
    double next_search, pause;
    struct VkpSearch {
        uint32_t steps, frames_at_end; /* the first is 0 between searches */
        bool is_from_proven;
        double from, to, shortest_lead;
    } search;
} VkpDeadline;

void vkp_deadline_init(VkpDeadline *deadline, double period);
void vkp_deadline_set_period(VkpDeadline *deadline, double period);

static inline double vkp_deadline_with_margin(const VkpDeadline *deadline) {
    return deadline->value + deadline->margin;
}

/* `lead` is how long before its refresh the frame was ready. */
void vkp_deadline_met(VkpDeadline *deadline, double lead, double now);
void vkp_deadline_missed(VkpDeadline *deadline, double lead, double now);

/* A display that waits for late frames has shown how long it takes over one. */
void vkp_deadline_measured(VkpDeadline *deadline, double seconds, double now);

#endif
