/* The simulated display on the simulated clock, with a GPU that takes time and sources that misbehave.
 *
 * It has a lock of its own: the main thread waits here for vkpresent's other thread, while it holds the
 * layer's. */
#include "test_layer.h"
#include <time.h>

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t changed = PTHREAD_COND_INITIALIZER;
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

static struct timespec really_in(int64_t nanoseconds) {
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    nanoseconds += now.tv_nsec;
    return (struct timespec){now.tv_sec + nanoseconds / SECOND, nanoseconds % SECOND};
}

void lock_display(void) {
    lock_layer();
    read_commands();
    pthread_mutex_lock(&mutex);
    waits.is_silent = setting(ANY_GPU, "silent_display");
    waits.is_impatient = setting(ANY_GPU, "waits_time_out_at_once");
    waits.result = (VkResult)number("present_wait_result");
}

void unlock_display(void) {
    pthread_mutex_unlock(&mutex);
    unlock_layer();
}

void display_stop_awaiting(void) {
    pthread_mutex_lock(&mutex);
    for (Screen *screen = screens; screen; screen = screen->next) screen->is_awaited = false;
    pthread_mutex_unlock(&mutex);
}

void on_swapchain_ending(Swapchain *swapchain) {
    if (!swapchain->screen) return;
    lock_display();
    if (swapchain->screen->waiters > 0)
        report("layer-present-wait-too-late", "a swapchain ended during a wait for its present");
    swapchain->screen->is_awaited = false;
    unlock_display();
}

void display_begin_swapchain(void) {
    if (!screens) gpu_busy_until = 0;
}

/* Frames */

/* The clock stands still until the waiting thread has read it. */
static void complete(Screen *screen, uint64_t id) {
    if (id > screen->completed) screen->completed = id;
    pthread_cond_broadcast(&changed);
    struct timespec deadline = really_in(5LL * SECOND);
    while (screen->is_awaited && !waits.is_silent && !waits.is_impatient && !waits.result &&
           screen->noted < screen->completed)
        screen->is_awaited = pthread_cond_timedwait(&changed, &mutex, &deadline) == 0;
}

/* In a queue a frame is taken once it is the first, and otherwise at once. The waiting thread hears of a
 * frame only after its present, so this is put off until the next present, or until the clock would move. */
static void complete_taken(Screen *screen) {
    if (!setting(ANY_GPU, "waits_end_when_taken") || screen->queued == 0) return;
    const Frame *last = &screen->queue[screen->queued - 1];
    complete(screen, is_queueing(last->mode) ? screen->queue[0].id : last->id);
}

void on_frame_queued(Screen *screen, Frame *frame) {
    complete_taken(screen);
    gpu_busy_until = (gpu_busy_until > clock_now() ? gpu_busy_until : clock_now()) + number("gpu_time");
    frame->ready = gpu_busy_until;
    screen->is_awaited = frame->has_present_id && !frame->stages;
}

void on_frame_ended(Screen *screen, const Frame *frame, bool was_shown) {
    if (was_shown) clock_set(frame->shown);
    Record record;
    record_begin(&record, was_shown ? "shown" : "replaced");
    record_add(&record, "id=%llu,time=%.9f,", (unsigned long long)frame->id, (double)clock_now() / SECOND);
    record_end(&record);
    if (was_shown || setting(ANY_GPU, "waits_end_on_replacement")) complete(screen, frame->id);
    if (was_shown) complete_taken(screen);
}

bool on_timing_read(const Screen *screen, Timing *timing) {
    (void)screen;
    int64_t every = number("zero_times"), early = number("times_before_present");
    if (waits.is_silent) {
        timing->is_left_out = true;
        return !timing->frame.stages;
    }
    if (!timing->shown && setting(ANY_GPU, "dropped_frames_have_times")) {
        timing->shown = timing->ended;
        timing->is_left_out = false;
    }
    if (timing->shown)
        timing->shown = early ? timing->frame.queued - early : timing->shown + number("timing_error");
    if (every && timing->frame.number % (uint64_t)every == 0) timing->shown = 0;
    return timing->ended + number("timing_delay") <= clock_now();
}

void clock_wait_until(int64_t time) {
    lock_display();
    for (Screen *screen = screens; screen; screen = screen->next) complete_taken(screen);
    display_show_until(time);
    clock_set(time);
    unlock_display();
}

static VkResult fake_WaitForFences(VkDevice device, uint32_t count, const VkFence *fences, VkBool32 all,
                                   uint64_t timeout) {
    int64_t left = screens ? gpu_busy_until - clock_now() : 0;
    if (left > 0) clock_wait_until(clock_now() + ((uint64_t)left < timeout ? left : (int64_t)timeout));
    if (left > 0 && gpu_busy_until > clock_now()) return VK_TIMEOUT;
    /* The real GPU's time must not show on the simulated clock. */
    return chain_of(&fake_layer, device)
        ->next.vkWaitForFences(device, count, fences, all, clock_is_simulated() ? UINT64_MAX : timeout);
}

/* Present wait */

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

static VkResult fake_WaitForPresentKHR(VkDevice device, VkSwapchainKHR swapchain, uint64_t id,
                                       uint64_t timeout) {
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

const Hook MORE_DISPLAY[] = {HOOK(fake, WaitForFences), HOOK(fake, WaitForPresentKHR), {0}};
