/* Whether a source's times make sense. Pure. */
#ifndef VKP_TRUST_H
#define VKP_TRUST_H

#include "timeline.h"

enum { VKP_TRUST_FRAMES = 9 };

/* Zeroed, it trusts. */
typedef struct {
    const char *problem; /* NULL while the source is trusted */
    bool may_pass;       /* the source has worked before, and a covered window would look the same */
    uint32_t times_too_fast;
    uint64_t distrusted_until; /* a count of `shown` */
    uint32_t doubt;
    uint64_t shown, last_number;
    double times[VKP_TRUST_FRAMES]; /* of the last frames that were said to be shown */
    double first_without_time;      /* of the latest run of frames that had none */
} VkpTrust;

/* Whether this feedback can be right. `presented` is when the frame was, and `shortest_period` may be 0. */
bool vkp_trust_judge(VkpTrust *trust, VkpFeedback feedback, double presented, double shortest_period,
                     double now);

#endif
