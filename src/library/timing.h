/* Joins a presenter to what measures it: a source's feedback goes to the statistics and to the pacer. */
#ifndef VKP_TIMING_H
#define VKP_TIMING_H

#include "presenter.h"

bool vkp_timing_init(VkpPresenter *presenter);
void vkp_timing_destroy(VkpPresenter *presenter);

/* Takes on the settings of the current swapchain. Call after every refresh. */
void vkp_timing_follow(VkpPresenter *presenter);

/* With other settings, the sources that have failed may do better. */
void vkp_timing_forgive(VkpPresenter *presenter);

/* Call before the current swapchain retires. */
void vkp_timing_forget_swapchain(VkpPresenter *presenter);

/* Takes in what the source has to tell. */
void vkp_timing_collect(VkpPresenter *presenter);

/* Now and then, asks for the rate of the window's monitor. That may handle events. */
void vkp_timing_watch_monitor(VkpPresenter *presenter);

/* Whether the driver can hold a frame until its time, so that we need not. */
bool vkp_timing_takes_target_times(const VkpPresenter *presenter);

typedef struct {
    double began, held, ended; /* the second is how long it waited for the time to hand the frame over */
} VkpPresentTimes;

/* A present that is sent has the first and, if it succeeds, the second. One that we drop has the third. */
void vkp_timing_before_present(VkpPresenter *presenter);
void vkp_timing_presented(VkpPresenter *presenter, VkpPresentTimes times);
void vkp_timing_dropped(VkpPresenter *presenter, VkpPresentTimes times);

#endif
