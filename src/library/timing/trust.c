#include "trust.h"

/* Doubt rises with each time that cannot be right, and falls with each that can. */
enum { DOUBT_FOR_NONSENSE = 4, TOO_MUCH_DOUBT = 12, MOST_DOUBT = 16, FRAMES_OF_DISTRUST = 120 };

/* How far the clock of a display may be from ours, and how early it may announce a showing. */
static const double CLOCK_SLACK = 0.001, EARLIEST_NOTICE = 0.1;

/* A frame that is replaced may get no time, but not every frame for so long. */
static const double LONGEST_WITHOUT_TIME = 0.25;

static const char TOO_FAST[] = "it tells of frames shown faster than the display can show them";
static const char NO_TIME[] = "its times are 0";

/* Over several frames, since one late timestamp makes the next interval short. */
static bool is_too_fast(VkpTrust *trust, double time, double shortest_period) {
    trust->times[trust->shown++ % VKP_TRUST_FRAMES] = time;
    double span = time - trust->times[trust->shown % VKP_TRUST_FRAMES];
    return trust->shown >= VKP_TRUST_FRAMES && span < (VKP_TRUST_FRAMES - 1) * shortest_period * 0.8;
}

static const char *find_problem(VkpTrust *trust, VkpFeedback feedback, double presented,
                                double shortest_period, double now) {
    if (feedback.has_no_time) {
        if (trust->first_without_time == 0) trust->first_without_time = presented;
        return feedback.outcome != VKP_DROPPED || presented - trust->first_without_time > LONGEST_WITHOUT_TIME
                   ? NO_TIME
                   : NULL;
    }
    trust->first_without_time = 0;
    if (feedback.time <= presented - CLOCK_SLACK)
        return "it tells of frames shown before they were presented";
    if (feedback.time >= now + EARLIEST_NOTICE) return "its times are in the future";
    if (trust->shown > 0 && (feedback.number <= trust->last_number ||
                             feedback.time <= trust->times[(trust->shown - 1) % VKP_TRUST_FRAMES]))
        return "its times are out of order";
    trust->last_number = feedback.number;
    return is_too_fast(trust, feedback.time, shortest_period) ? TOO_FAST : NULL;
}

/* On the timer, times that were too fast look right without being so. But they can also come of a window that
 * is not yet on screen. So the source is tried again, after longer each time. */
static void distrust(VkpTrust *trust, const char *problem) {
    if (problem == TOO_FAST && trust->problem != TOO_FAST)
        trust->distrusted_until =
            trust->shown + ((uint64_t)FRAMES_OF_DISTRUST << 3 * vkp_clamp(trust->times_too_fast++, 0, 8));
    trust->problem = problem;
    trust->may_pass = problem == NO_TIME && trust->shown >= VKP_TRUST_FRAMES;
}

bool vkp_trust_judge(VkpTrust *trust, VkpFeedback feedback, double presented, double shortest_period,
                     double now) {
    if (feedback.outcome != VKP_SHOWN && !feedback.has_no_time) return true;
    const char *problem = find_problem(trust, feedback, presented, shortest_period, now);
    if (problem)
        trust->doubt = vkp_clamp(trust->doubt + DOUBT_FOR_NONSENSE, 0, MOST_DOUBT);
    else if (trust->doubt > 0 && feedback.outcome == VKP_SHOWN)
        trust->doubt--;
    if (trust->shown < trust->distrusted_until) return problem == NULL;
    if (problem && trust->doubt >= TOO_MUCH_DOUBT) distrust(trust, problem);
    if (trust->doubt == 0) trust->problem = NULL;
    return problem == NULL;
}
