/* Refreshes, a queue for each present mode, VK_KHR_present_wait and VK_GOOGLE_display_timing.
 *
 * It has a lock of its own: the main thread waits here for vkpresent's other thread, while it holds the
 * layer's. */
#include "display.h"
#include <pthread.h>
#include <time.h>

enum { SECOND = 1000000000, MAX_QUEUED = 64, MAX_HISTORY = 256, NO_IMAGE = -1 };

#define NEVER INT64_MAX

typedef struct {
    uint32_t image;
    uint64_t id;
    int64_t ready, shown;
    VkPresentModeKHR mode;
} Frame;

struct Screen {
    Screen *next;
    VkSwapchainKHR swapchain;
    uint32_t position; /* among the screens, for its rate */
    Frame queue[MAX_QUEUED], history[MAX_HISTORY];
    uint32_t queued, remembered;
    int64_t image_on_screen, last_shown;
    uint64_t completed,
        noted; /* present ids: whose wait is over, and whose end the waiting thread has timed */
    uint32_t waiters;
    bool is_awaited, is_retired;
};

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t changed = PTHREAD_COND_INITIALIZER;
static Screen *screens;
static int64_t gpu_busy_until;
static struct {
    bool is_silent, is_impatient;
    VkResult result;
} waits; /* a copy of the settings, for the other thread */

static _Thread_local struct {
    VkSwapchainKHR swapchain;
    uint64_t id;
} told;

static int64_t number(const char *key) {
    return setting_number(ANY_GPU, key, 0);
}

static int64_t period_of(const Screen *screen) {
    const Setting *rates = setting(ANY_GPU, "refresh_rate");
    return SECOND / (rates ? rates->numbers[screen->position % rates->count] : 60);
}

static Screen *find_screen(VkSwapchainKHR swapchain) {
    Screen *screen = screens;
    while (screen && screen->swapchain != swapchain) screen = screen->next;
    return screen;
}

static struct timespec really_in(int64_t nanoseconds) {
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    nanoseconds += now.tv_nsec;
    return (struct timespec){now.tv_sec + nanoseconds / SECOND, nanoseconds % SECOND};
}

static void lock_display(void) {
    lock_layer();
    read_commands();
    pthread_mutex_lock(&mutex);
    waits.is_silent = setting(ANY_GPU, "silent_display");
    waits.is_impatient = setting(ANY_GPU, "waits_time_out_at_once");
    waits.result = (VkResult)number("present_wait_result");
}

static void unlock_display(void) {
    pthread_mutex_unlock(&mutex);
    unlock_layer();
}

/* Screens */

Screen *screen_create(VkSwapchainKHR swapchain) {
    if (!setting(ANY_GPU, "refresh_rate")) return NULL;
    Screen *screen = allocate(1, sizeof *screen);
    lock_display();
    *screen = (Screen){.next = screens, .swapchain = swapchain, .image_on_screen = NO_IMAGE};
    for (const Screen *other = screens; other; other = other->next) screen->position += !other->is_retired;
    if (!screens) gpu_busy_until = 0;
    screens = screen;
    unlock_display();
    return screen;
}

void screen_retire(Screen *screen) {
    lock_display();
    if (screen->waiters > 0)
        report("layer-present-wait-too-late", "a swapchain ended during a wait for its present");
    screen->is_retired = true;
    screen->is_awaited = false;
    screen->queued = 0;
    unlock_display();
}

void screen_destroy(Screen *screen) {
    screen_retire(screen);
    lock_display();
    Screen **link = &screens;
    while (*link != screen) link = &(*link)->next;
    *link = screen->next;
    unlock_display();
    free(screen);
}

void display_stop_awaiting(void) {
    pthread_mutex_lock(&mutex);
    for (Screen *screen = screens; screen; screen = screen->next) screen->is_awaited = false;
    pthread_mutex_unlock(&mutex);
}

bool screen_holds(const Screen *screen, uint32_t image) {
    for (uint32_t i = 0; i < screen->queued; i++)
        if (screen->queue[i].image == image) return true;
    return screen->image_on_screen == image;
}

/* Showing */

static bool is_queueing(VkPresentModeKHR mode) {
    return mode == VK_PRESENT_MODE_FIFO_KHR || mode == VK_PRESENT_MODE_FIFO_RELAXED_KHR;
}

/* `previous` is when the frame before it is shown. */
static int64_t time_to_show(const Screen *screen, const Frame *frame, int64_t previous) {
    if (setting(ANY_GPU, "covered")) return NEVER;
    int64_t period = period_of(screen), earliest = frame->ready + number("display_deadline");
    if (earliest <= clock_now()) earliest = clock_now() + 1;
    bool is_late = earliest > previous + period;
    if (frame->mode == VK_PRESENT_MODE_IMMEDIATE_KHR ||
        (frame->mode == VK_PRESENT_MODE_FIFO_RELAXED_KHR && is_late))
        return earliest;
    if (setting(ANY_GPU, "variable_refresh")) return is_late ? earliest : previous + period;
    if (is_queueing(frame->mode) && earliest <= previous) earliest = previous + 1;
    return (earliest + period - 1) / period * period;
}

/* The clock stands still until the waiting thread has read it. */
static void complete(Screen *screen, uint64_t id) {
    if (id > screen->completed) screen->completed = id;
    pthread_cond_broadcast(&changed);
    struct timespec deadline = really_in(5LL * SECOND);
    while (screen->is_awaited && !waits.is_silent && !waits.is_impatient && !waits.result &&
           screen->noted < screen->completed)
        screen->is_awaited = pthread_cond_timedwait(&changed, &mutex, &deadline) == 0;
}

static void log_frame(const char *name, const Frame *frame) {
    Record record;
    record_begin(&record, name);
    record_add(&record, "id=%llu,time=%.9f,", (unsigned long long)frame->id, (double)clock_now() / SECOND);
    record_end(&record);
}

static void show_first(Screen *screen) {
    Frame frame = screen->queue[0];
    memmove(screen->queue, screen->queue + 1, --screen->queued * sizeof frame);
    clock_set(frame.shown);
    screen->image_on_screen = frame.image;
    screen->last_shown = frame.shown;
    if (frame.id && !screen->is_awaited && screen->remembered < MAX_HISTORY)
        screen->history[screen->remembered++] = frame;
    log_frame("shown", &frame);
    complete(screen, frame.id);
}

/* Frames that were held back while the window was covered get their times once it is not. */
static Screen *next_to_show(int64_t latest) {
    Screen *first = NULL;
    for (Screen *screen = screens; screen; screen = screen->next) {
        if (screen->queued == 0) continue;
        if (screen->queue[0].shown == NEVER)
            screen->queue[0].shown = time_to_show(screen, screen->queue, screen->last_shown);
        if (screen->queue[0].shown <= (first ? first->queue[0].shown : latest)) first = screen;
    }
    return first;
}

void display_run_until(int64_t time) {
    lock_display();
    for (Screen *screen; (screen = next_to_show(time));) show_first(screen);
    clock_set(time);
    unlock_display();
}

void display_run_to_next_frame(int64_t latest) {
    lock_display();
    const Screen *screen = next_to_show(latest);
    int64_t time = screen ? screen->queue[0].shown : latest;
    unlock_display();
    display_run_until(time);
}

bool display_await_gpu(uint64_t timeout) {
    int64_t left = gpu_busy_until - clock_now();
    if (screens && left > 0)
        display_run_until(clock_now() + ((uint64_t)left < timeout ? left : (int64_t)timeout));
    return !screens || gpu_busy_until <= clock_now();
}

static uint64_t id_of(Screen *screen, const VkPresentInfoKHR *info, uint32_t at) {
    const VkPresentIdKHR *ids = find_struct(info, VK_STRUCTURE_TYPE_PRESENT_ID_KHR);
    const VkPresentTimesInfoGOOGLE *times = find_struct(info, VK_STRUCTURE_TYPE_PRESENT_TIMES_INFO_GOOGLE);
    screen->is_awaited = ids && ids->pPresentIds[at];
    return ids ? ids->pPresentIds[at] : times ? times->pTimes[at].presentID : 0;
}

void screen_present(Screen *screen, uint32_t image, VkPresentModeKHR mode, const VkPresentInfoKHR *info,
                    uint32_t at) {
    lock_display();
    gpu_busy_until = (gpu_busy_until > clock_now() ? gpu_busy_until : clock_now()) + number("gpu_time");
    Frame frame = {image, id_of(screen, info, at), gpu_busy_until, NEVER, mode};
    Frame *last = screen->queued > 0 ? &screen->queue[screen->queued - 1] : NULL;
    if (!last || last->shown != NEVER)
        frame.shown = time_to_show(screen, &frame, last ? last->shown : screen->last_shown);
    if (last && !is_queueing(mode) && last->shown == frame.shown) {
        Frame replaced = *last;
        *last = frame;
        log_frame("replaced", &replaced);
        if (setting(ANY_GPU, "waits_end_on_replacement")) complete(screen, replaced.id);
    } else if (screen->queued < MAX_QUEUED) {
        screen->queue[screen->queued++] = frame;
    }
    unlock_display();
}

/* The extensions */

void display_note_clock_read(void) {
    if (!told.id) return;
    pthread_mutex_lock(&mutex);
    Screen *screen = find_screen(told.swapchain);
    if (screen) screen->noted = told.id;
    told.id = 0;
    pthread_cond_broadcast(&changed);
    pthread_mutex_unlock(&mutex);
}

static VkResult await_completion(Screen *screen, uint64_t id, uint64_t timeout) {
    struct timespec deadline = really_in(timeout < SECOND ? (int64_t)timeout : SECOND);
    if (waits.result || waits.is_impatient) return waits.result ? waits.result : VK_TIMEOUT;
    while (screen->completed < id || waits.is_silent || waits.is_impatient) {
        if (pthread_cond_timedwait(&changed, &mutex, &deadline) == 0) continue;
        clock_skew_once((int64_t)timeout);
        return VK_TIMEOUT;
    }
    told.swapchain = screen->swapchain;
    told.id = id;
    return VK_SUCCESS;
}

static VkResult wait_for_present(VkDevice device, VkSwapchainKHR swapchain, uint64_t id, uint64_t timeout) {
    (void)device;
    pthread_mutex_lock(&mutex);
    Screen *screen = find_screen(swapchain);
    bool is_valid = screen && !screen->is_retired;
    VkResult result = VK_ERROR_OUT_OF_DATE_KHR;
    if (is_valid) {
        screen->waiters++;
        result = await_completion(screen, id, timeout);
        screen->waiters--;
    }
    pthread_mutex_unlock(&mutex);
    if (!is_valid)
        report("layer-present-wait-too-late", "a wait for the present of a swapchain that has ended");
    return result;
}

static VkResult get_past_timing(VkDevice device, VkSwapchainKHR swapchain, uint32_t *count,
                                VkPastPresentationTimingGOOGLE *out) {
    (void)device;
    lock_display();
    Screen *screen = find_screen(swapchain);
    if (waits.is_silent) screen->remembered = 0;
    uint32_t known = 0;
    while (known < screen->remembered && screen->history[known].shown + number("timing_delay") <= clock_now())
        known++;
    if (!out || *count > known) *count = known;
    for (uint32_t i = 0; out && i < *count; i++) {
        uint64_t time = (uint64_t)(screen->history[i].shown + number("timing_error"));
        out[i] = (VkPastPresentationTimingGOOGLE){(uint32_t)screen->history[i].id, 0, time, time, 0};
    }
    if (out) screen->remembered -= *count;
    if (out) memmove(screen->history, screen->history + *count, screen->remembered * sizeof(Frame));
    unlock_display();
    return *count < known ? VK_INCOMPLETE : VK_SUCCESS;
}

static VkResult get_refresh_cycle(VkDevice device, VkSwapchainKHR swapchain,
                                  VkRefreshCycleDurationGOOGLE *out) {
    (void)device;
    lock_display();
    out->refreshDuration = (uint64_t)period_of(find_screen(swapchain));
    unlock_display();
    return VK_SUCCESS;
}

PFN_vkVoidFunction display_function(const char *name) {
    if (strcmp(name, "vkWaitForPresentKHR") == 0) return (PFN_vkVoidFunction)wait_for_present;
    if (strcmp(name, "vkGetPastPresentationTimingGOOGLE") == 0) return (PFN_vkVoidFunction)get_past_timing;
    return strcmp(name, "vkGetRefreshCycleDurationGOOGLE") == 0 ? (PFN_vkVoidFunction)get_refresh_cycle
                                                                : NULL;
}
