/* A simulated display for virtual swapchains, on a simulated clock. Times are in nanoseconds.
 *
 * The clock is only vkpresent's: the driver keeps the real one. It moves when the main thread sleeps or
 * waits, so a spec takes the same course on a machine of any speed. */
#ifndef TEST_LAYER_DISPLAY_H
#define TEST_LAYER_DISPLAY_H

#include "layer.h"

/* simulated_clock.c */

void clock_follow_settings(void);
bool clock_is_simulated(void);
int64_t clock_now(void);
void clock_set(int64_t time);

/* Makes this thread's next reading so much later, for a wait that ran out while the clock stood still. */
void clock_skew_once(int64_t nanoseconds);

/* display.c. All but the last two are for the main thread. */

typedef struct Screen Screen;

/* NULL unless a display is faked. */
Screen *screen_create(VkSwapchainKHR swapchain);
void screen_retire(Screen *screen);
void screen_destroy(Screen *screen);
bool screen_holds(const Screen *screen, uint32_t image);
void screen_present(Screen *screen, uint32_t image, VkPresentModeKHR mode, const VkPresentInfoKHR *info,
                    uint32_t at);

/* After an error that ends a swapchain nobody waits for its frames, so the clock must not stand still for
 * them. The next present undoes this. */
void display_stop_awaiting(void);

/* Moves the clock on, showing frames on the way. The second stops after the first frame, if there is one. */
void display_run_until(int64_t time);
void display_run_to_next_frame(int64_t latest);

/* False if the simulated GPU is still busy when the timeout runs out. */
bool display_await_gpu(uint64_t timeout);

/* Whether vkpresent's thread has noted the end of a wait is known only by its reading the clock. */
void display_note_clock_read(void);
PFN_vkVoidFunction display_function(const char *name);

#endif
