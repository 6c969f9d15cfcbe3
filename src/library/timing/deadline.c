#include "deadline.h"

#include <math.h>

enum {
    PROOF_FRAMES = 64,    /* on time in a row, to prove a value */
    CLOSE_FRAMES = 24,    /* two misses within so many frames are no accident */
    LAST_STEP_FRAMES = 8, /* for which a search stays at its lowest value, as news of a miss may come late */
    LONGEST_STEP = 10,    /* of a search, in fine steps */
    QUICK_SEARCHES = 8,
    RARE_REFRESHES = 1000,
};

/* Kept clear of the deadline, for the jitter of whoever enforces it. */
static const double LEAST_MARGIN = 0.0003, MOST_MARGIN = 0.0007;

/* A smaller gain may lie within that jitter, and is not worth a miss. */
static const double WORTH_A_MISS = 0.0007;

/* Most trouble is over within ten seconds, and the quick searches are spread over about that time. */
static const double SHORT_PAUSE = 0.75, PAUSE_GROWTH = 0.15;

/* A search that finds nothing costs one miss. At 60 Hz the first of these keeps that under 1 in 1000. It
 * holds for as long as a lower value is known to have worked; else the pause grows to the second. */
static const double LONG_PAUSE = 18.5, LONGEST_PAUSE = 140;

static double fine_step(const VkpDeadline *deadline) {
    return deadline->period / 128;
}

static bool is_same_display(double period, double other) {
    return fabs(period - other) <= period / 8;
}

static bool is_above_best(const VkpDeadline *deadline) {
    return is_same_display(deadline->period, deadline->best_period) &&
           deadline->value > deadline->best + WORTH_A_MISS;
}

void vkp_deadline_init(VkpDeadline *deadline, double period) {
    *deadline = (VkpDeadline){.period = period, .value = 0.75 * period, .margin = LEAST_MARGIN};
}

void vkp_deadline_set_period(VkpDeadline *deadline, double period) {
    bool has_changed = !is_same_display(deadline->period, period);
    deadline->period = period;
    if (!has_changed) return;
    deadline->value = fmin(deadline->value, 0.75 * period);
    deadline->next_search = deadline->pause = 0;
    deadline->search.steps = deadline->on_time = 0;
}

/* Searching */

/* It stops at a value that has worked before, and so costs no miss if that works again. */
static void begin_search(VkpDeadline *deadline) {
    deadline->search = (struct VkpSearch){.steps = 1,
                                          .is_from_proven = deadline->on_time >= PROOF_FRAMES,
                                          .from = deadline->value,
                                          .to = is_above_best(deadline) ? deadline->best : 0,
                                          .shortest_lead = HUGE_VAL};
    deadline->value -= deadline->margin;
}

static void end_search(VkpDeadline *deadline, double found, bool may_go_on, double now) {
    deadline->search.steps = 0;
    deadline->value = deadline->found = found;
    if (found < deadline->best || !is_same_display(deadline->period, deadline->best_period)) {
        deadline->best = found;
        deadline->best_period = deadline->period;
    }
    if (is_above_best(deadline) && deadline->quick_searches > 0) {
        deadline->next_search =
            now + SHORT_PAUSE + PAUSE_GROWTH * (QUICK_SEARCHES - --deadline->quick_searches);
    } else if (may_go_on) {
        deadline->next_search = now + SHORT_PAUSE;
    } else {
        deadline->pause =
            is_above_best(deadline) ? LONG_PAUSE : fmin(fmax(2 * deadline->pause, LONG_PAUSE), LONGEST_PAUSE);
        deadline->next_search = now + deadline->pause;
    }
}

/* The steps grow, so that a search from far above is quick, and one from close by is exact. */
static void continue_search(VkpDeadline *deadline, double lead, double now) {
    struct VkpSearch *search = &deadline->search;
    search->shortest_lead = fmin(search->shortest_lead, lead);
    deadline->value =
        fmax(deadline->value - fine_step(deadline) * fmin(search->steps++, LONGEST_STEP), search->to);
    if (deadline->value <= search->to && ++search->frames_at_end > LAST_STEP_FRAMES)
        end_search(deadline, search->to, false, now);
}

/* The miss may have been an accident, so a search that got somewhere is soon followed by another. */
static void end_search_at_miss(VkpDeadline *deadline, double lead, double now) {
    const struct VkpSearch *search = &deadline->search;
    double found = fmin(search->from, fmax(search->shortest_lead, lead));
    bool has_gained = search->from - found > WORTH_A_MISS, is_first = deadline->next_search == 0;
    bool is_sure = has_gained || !search->is_from_proven || found < deadline->best + deadline->margin / 2;
    bool has_gone_far = search->from - found > (LONGEST_STEP + 1) * fine_step(deadline) + deadline->margin;
    end_search(deadline, is_sure ? found : search->from, has_gone_far || is_first, now);
}

/* What frames tell */

static void change_margin(VkpDeadline *deadline, double change, double now) {
    deadline->margin = fmin(fmax(deadline->margin + change, LEAST_MARGIN), MOST_MARGIN);
    deadline->margin_changed = now;
}

void vkp_deadline_met(VkpDeadline *deadline, double lead, double now) {
    deadline->misses = 0;
    if (deadline->on_time < UINT32_MAX) deadline->on_time++;
    if (deadline->on_time == PROOF_FRAMES && !is_above_best(deadline))
        deadline->quick_searches = QUICK_SEARCHES;
    if (now - deadline->margin_changed > 4 * RARE_REFRESHES * deadline->period)
        change_margin(deadline, -LEAST_MARGIN / 8, now);
    if (deadline->search.steps == 0 && now >= deadline->next_search && deadline->value > 0)
        begin_search(deadline);
    if (deadline->search.steps > 0) continue_search(deadline, lead, now);
}

/* A little above what was found is where the display's jitter puts it. Far above is trouble, which will pass.
 */
static void rise_to(VkpDeadline *deadline, double value, double now) {
    deadline->value = value;
    if (value > deadline->found + deadline->period / 8) deadline->quick_searches = QUICK_SEARCHES;
    if (is_above_best(deadline) && deadline->quick_searches > 0) deadline->next_search = now + SHORT_PAUSE;
}

/* Only a run of misses can show that the deadline is longer than a refresh. */
static double raised_value(const VkpDeadline *deadline, double lead) {
    double step = fmin(ldexp(2 * fine_step(deadline), (int)deadline->misses), deadline->period / 4);
    double highest = deadline->period * (deadline->misses > 3 ? 1.5 : 1) - deadline->margin;
    return fmax(deadline->value, fmin(fmax(deadline->value, lead - deadline->margin) + step, highest));
}

void vkp_deadline_missed(VkpDeadline *deadline, double lead, double now) {
    double calm = (now - deadline->last_miss) / deadline->period;
    if (deadline->misses < CLOSE_FRAMES) deadline->misses++;
    if (deadline->search.steps > 0)
        end_search_at_miss(deadline, lead, now);
    else if (deadline->on_time < CLOSE_FRAMES && calm < RARE_REFRESHES)
        rise_to(deadline, raised_value(deadline, lead), now);
    else if (calm < RARE_REFRESHES)
        change_margin(deadline, LEAST_MARGIN / 3, now);
    deadline->on_time = 0;
    deadline->last_miss = now;
}

void vkp_deadline_measured(VkpDeadline *deadline, double seconds, double now) {
    seconds = fmin(seconds, 1.5 * deadline->period);
    deadline->on_time = 0;
    if (deadline->search.steps == 0) rise_to(deadline, seconds, now);
    end_search(deadline, seconds, false, now);
}
