/* What the library that holds this layer supplies, beside `fake_layer` with its own hooks. */
#ifndef VKP_LAYER_HOST_H
#define VKP_LAYER_HOST_H

#include "fake.h"

/* For the lists of chains and swapchains, and for the screens. Neither is taken twice. */
void lock_layer(void);
void unlock_layer(void);
void lock_display(void);
void unlock_display(void);

/* The driver's GPU behind a handle, and the settings for it. */
Gpu gpu_of(VkPhysicalDevice handle);

/* Nanoseconds. */
int64_t clock_now(void);
void clock_wait_until(int64_t time);

/* A virtual swapchain's image has been presented, and the GPU has finished with it. */
void on_image_presented(Swapchain *swapchain, uint32_t index);
/* Before it is retired, and before it is destroyed. */
void on_swapchain_ending(Swapchain *swapchain);

/* These are called with the display locked. The first may put off the time at which the frame is ready. */
void on_frame_queued(Screen *screen, Frame *frame);
void on_frame_ended(Screen *screen, const Frame *frame, bool was_shown);
/* May change what the program is about to be told. False if it is not to be told yet. */
bool on_timing_read(const Screen *screen, Timing *timing);

#endif
