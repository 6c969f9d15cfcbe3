/* A simulated display for virtual swapchains. Times are in nanoseconds.
 *
 * It has no thread. A frame gets its time when it is presented, and is shown when somebody finds that this
 * time has passed. */
#ifndef VKP_LAYER_DISPLAY_H
#define VKP_LAYER_DISPLAY_H

#include "chain.h"

enum { SECOND = 1000000000, MAX_QUEUED = 256, MAX_TIMINGS = 1024 };

#define NEVER INT64_MAX

typedef struct {
    uint32_t image;
    uint64_t id, number; /* the program's, and ours */
    VkPresentModeKHR mode;
    int64_t queued, ready, not_before, shown;
    bool has_present_id, wants_timing;
    /* As VK_EXT_present_timing has them. With no stages, the timing is for VK_GOOGLE_display_timing. */
    uint32_t stages;
    uint64_t target;
} Frame;

/* What the program has yet to be told of a frame. If that was replaced, `shown` is 0. */
typedef struct {
    Frame frame;
    int64_t shown, ended;
    bool is_left_out;
} Timing;

/* What the display has for one swapchain. */
typedef struct Screen {
    struct Screen *next;
    Gpu gpu;
    VkSwapchainKHR swapchain;
    VkSwapchainCreateFlagsKHR flags;
    uint32_t position; /* among the screens, for its rate */
    Frame queue[MAX_QUEUED];
    Timing timings[MAX_TIMINGS];
    uint32_t queued, timing_count, timing_room;
    int64_t image_on_screen, last_shown, last_refresh;
    uint64_t refresh_changes;
    uint64_t presents, completed; /* a count, and the last present id whose wait is over */
    bool is_retired;
    /* For a clock that stands still while another thread waits for a present: see the specs' test layer. */
    uint64_t noted;
    uint32_t waiters;
    bool is_awaited;
} Screen;

/* display.c. These lock the display. */

/* NULL unless a display is simulated. */
Screen *screen_create(Gpu gpu, VkSwapchainKHR swapchain, VkSwapchainCreateFlagsKHR flags);
void screen_retire(Screen *screen);
void screen_destroy(Screen *screen);
/* The image on screen is held until another takes its place, unless there is no other. */
bool screen_holds(const Screen *screen, uint32_t image, bool is_lone);
void screen_present(Screen *screen, uint32_t image, VkPresentModeKHR mode, const VkPresentInfoKHR *info,
                    uint32_t at);
/* Lets time pass until the next frame is shown, or the deadline. False if neither will ever come. */
bool display_await_frame(int64_t deadline);
int64_t deadline_after(uint64_t timeout);

/* And these need it locked. */

extern Screen *screens;

Screen *find_screen(VkSwapchainKHR swapchain);
int64_t period_of(const Screen *screen);
bool is_queueing(VkPresentModeKHR mode);
/* Shows the frames whose times have come by then. */
void display_show_until(int64_t time);
/* Gives the oldest timing that has not been taken, or the one so many after it, if that is known. */
bool screen_read_timing(const Screen *screen, uint32_t at, Timing *timing);
void screen_take_timings(Screen *screen, uint32_t count);

/* display_timing.c: VK_KHR_present_wait and VK_GOOGLE_display_timing */

extern const Hook DISPLAY_TIMING[];

/* present_timing.c: VK_KHR_present_id2, VK_KHR_present_wait2 and VK_EXT_present_timing. Where the headers
 * lack them, these do nothing. */

extern const Hook PRESENT_TIMING[];

void describe_timing(Gpu gpu, VkSurfaceCapabilities2KHR *out);
VkResult check_room_for_timings(const VkPresentInfoKHR *info);
void read_timing_request(const Screen *screen, const VkPresentInfoKHR *info, uint32_t at, Frame *frame);

#endif
