/* Joins a swapchain to what measures it: a source's reports go to the statistics and to the pacer. */
#ifndef VKP_TIMING_H
#define VKP_TIMING_H

#include "state.h"

void vkp_timing_init(VkpSwapchain *swapchain);

/* Takes on the settings of the current generation. Call after every refresh. */
void vkp_timing_follow(VkpSwapchain *swapchain);
void vkp_timing_destroy(VkpSwapchain *swapchain);

/* A cap for the coming frames beside max_fps, or 0. */
void vkp_pacing_set_loop_cap(VkpSwapchain *swapchain, double fps);

/* Call before the current generation retires. */
void vkp_timing_forget_swapchain(VkpSwapchain *swapchain);

/* Takes in what the source has to report. */
void vkp_timing_collect(VkpSwapchain *swapchain);

/* Now and then, asks the window system for the rate of the window's monitor. That handles events. */
void vkp_timing_watch_monitor(VkpSwapchain *swapchain);

typedef struct {
    double began, held, ended; /* the second is how long it waited for the time to hand the frame over */
} VkpPresentTimes;

/* A present that is sent has the first and, if it succeeds, the second. One that we drop has the third. */
VkpPresentTag vkp_timing_before_present(VkpSwapchain *swapchain);
void vkp_timing_presented(VkpSwapchain *swapchain, VkpPresentTimes times);
void vkp_timing_dropped(VkpSwapchain *swapchain, VkpPresentTimes times);

/* Adds to the reasons what there is to measure with, just now. */
void vkp_timing_explain(const VkpSwapchain *swapchain, VkpWhy *why);

#endif
