/* Refreshes, and a queue for each present mode. */
#include "host.h"

enum { NO_IMAGE = -1 };

Screen *screens;

/* Rates are in thousandths of a hertz. */
int64_t period_of(const Screen *screen) {
    const Setting *rates = setting(screen->gpu, "refresh_rate");
    int64_t rate = rates && rates->count ? rates->numbers[screen->position % rates->count] : 0;
    return 1000LL * SECOND / (rate > 0 ? rate : 60000);
}

Screen *find_screen(VkSwapchainKHR swapchain) {
    Screen *screen = screens;
    while (screen && screen->swapchain != swapchain) screen = screen->next;
    return screen;
}

int64_t deadline_after(uint64_t timeout) {
    return timeout < NEVER / 2 ? clock_now() + (int64_t)timeout : NEVER;
}

/* Screens */

Screen *screen_create(Gpu gpu, VkSwapchainKHR swapchain, VkSwapchainCreateFlagsKHR flags) {
    if (!setting(gpu, "refresh_rate")) return NULL;
    Screen *screen = allocate(1, sizeof *screen);
    screen->gpu = gpu;
    screen->swapchain = swapchain;
    screen->flags = flags;
    screen->image_on_screen = NO_IMAGE;
    lock_display();
    for (const Screen *other = screens; other; other = other->next) screen->position += !other->is_retired;
    screen->next = screens;
    screens = screen;
    unlock_display();
    return screen;
}

void screen_retire(Screen *screen) {
    lock_display();
    screen->is_retired = true;
    screen->queued = 0;
    unlock_display();
}

void screen_destroy(Screen *screen) {
    lock_display();
    Screen **link = &screens;
    while (*link != screen) link = &(*link)->next;
    *link = screen->next;
    unlock_display();
    free(screen);
}

bool screen_holds(const Screen *screen, uint32_t image, bool is_lone) {
    lock_display();
    bool holds = !is_lone && screen->image_on_screen == image;
    for (uint32_t i = 0; i < screen->queued; i++) holds |= screen->queue[i].image == image;
    unlock_display();
    return holds;
}

/* Timings */

bool screen_read_timing(const Screen *screen, uint32_t at, Timing *timing) {
    if (at >= screen->timing_count || !screen->timings[at].ended) return false;
    *timing = screen->timings[at];
    return on_timing_read(screen, timing);
}

void screen_take_timings(Screen *screen, uint32_t count) {
    screen->timing_count -= count;
    memmove(screen->timings, screen->timings + count, screen->timing_count * sizeof(Timing));
}

static void end_frame(Screen *screen, const Frame *frame, bool was_shown) {
    for (uint32_t i = screen->timing_count; i-- > 0 && screen->timings[i].frame.number >= frame->number;) {
        Timing *timing = &screen->timings[i];
        if (timing->frame.number != frame->number) continue;
        timing->shown = was_shown ? frame->shown : 0;
        timing->ended = was_shown ? frame->shown : clock_now();
        timing->is_left_out = !was_shown;
    }
    on_frame_ended(screen, frame, was_shown);
}

/* Showing */

/* Of the frames that are ready by a refresh, fifo_latest_ready too shows only the last. */
bool is_queueing(VkPresentModeKHR mode) {
    return mode == VK_PRESENT_MODE_FIFO_KHR || mode == VK_PRESENT_MODE_FIFO_RELAXED_KHR;
}

/* `previous` is when the frame before it is shown. */
static int64_t time_to_show(const Screen *screen, const Frame *frame, int64_t previous) {
    if (setting(screen->gpu, "covered")) return NEVER;
    int64_t period = period_of(screen), now = clock_now();
    int64_t earliest = frame->ready + setting_number(screen->gpu, "display_deadline", 0);
    if (earliest < frame->not_before) earliest = frame->not_before;
    if (earliest <= now) earliest = now + 1;
    bool is_late = earliest > previous + period;
    if (frame->mode == VK_PRESENT_MODE_IMMEDIATE_KHR ||
        (frame->mode == VK_PRESENT_MODE_FIFO_RELAXED_KHR && is_late))
        return earliest;
    if (setting(screen->gpu, "variable_refresh")) {
        if (!is_queueing(frame->mode) && earliest <= previous) return previous;
        return is_late ? earliest : previous + period;
    }
    if (is_queueing(frame->mode) && earliest <= previous) earliest = previous + 1;
    return (earliest + period - 1) / period * period;
}

static void show_first(Screen *screen) {
    Frame frame = screen->queue[0];
    memmove(screen->queue, screen->queue + 1, --screen->queued * sizeof frame);
    screen->image_on_screen = frame.image;
    screen->last_shown = frame.shown;
    if (frame.id > screen->completed) screen->completed = frame.id;
    end_frame(screen, &frame, true);
}

/* Frames that were held back while the window was covered get their times once it is not. */
static Screen *next_to_show(int64_t latest) {
    Screen *first = NULL;
    for (Screen *screen = screens; screen; screen = screen->next) {
        if (screen->queued == 0) continue;
        if (screen->queue[0].shown == NEVER)
            screen->queue[0].shown = time_to_show(screen, screen->queue, screen->last_shown);
        int64_t shown = screen->queue[0].shown;
        if (shown != NEVER && shown <= (first ? first->queue[0].shown : latest)) first = screen;
    }
    return first;
}

void display_show_until(int64_t time) {
    for (Screen *screen; (screen = next_to_show(time));) show_first(screen);
}

bool display_await_frame(int64_t deadline) {
    lock_display();
    const Screen *screen = next_to_show(deadline);
    int64_t time = screen ? screen->queue[0].shown : deadline;
    unlock_display();
    if (time != NEVER) clock_wait_until(time);
    return time != NEVER;
}

static void read_request(const Screen *screen, const VkPresentInfoKHR *info, uint32_t at, Frame *frame) {
    const VkPresentIdKHR *ids = find_struct(info, VK_STRUCTURE_TYPE_PRESENT_ID_KHR);
    const VkPresentTimesInfoGOOGLE *times = find_struct(info, VK_STRUCTURE_TYPE_PRESENT_TIMES_INFO_GOOGLE);
    if (times && times->pTimes) {
        frame->id = times->pTimes[at].presentID;
        frame->target = times->pTimes[at].desiredPresentTime;
        frame->not_before = (int64_t)(frame->target < NEVER / 2 ? frame->target : 0);
        frame->wants_timing = true;
    }
    if (ids && ids->pPresentIds) frame->id = ids->pPresentIds[at];
    frame->has_present_id = ids && frame->id;
    read_timing_request(screen, info, at, frame);
}

void screen_present(Screen *screen, uint32_t image, VkPresentModeKHR mode, const VkPresentInfoKHR *info,
                    uint32_t at) {
    lock_display();
    int64_t now = clock_now();
    Frame frame = {image, 0, ++screen->presents, mode, .queued = now, .ready = now, .shown = NEVER};
    read_request(screen, info, at, &frame);
    on_frame_queued(screen, &frame);
    if (frame.wants_timing && screen->timing_count == MAX_TIMINGS) screen_take_timings(screen, 1);
    if (frame.wants_timing) screen->timings[screen->timing_count++] = (Timing){.frame = frame};
    Frame *last = screen->queued > 0 ? &screen->queue[screen->queued - 1] : NULL;
    if (!last || last->shown != NEVER)
        frame.shown = time_to_show(screen, &frame, last ? last->shown : screen->last_shown);
    if (last && !is_queueing(mode) && last->shown == frame.shown) {
        Frame replaced = *last;
        *last = frame;
        end_frame(screen, &replaced, false);
    } else if (screen->queued < MAX_QUEUED) {
        screen->queue[screen->queued++] = frame;
    }
    unlock_display();
}
