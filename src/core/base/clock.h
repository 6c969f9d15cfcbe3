/* Telling the time, and sleeping. */
#ifndef VKP_CLOCK_H
#define VKP_CLOCK_H

#include "base.h"

/* Seconds on a monotonic clock. */
double vkp_now(void);
void vkp_sleep(double seconds);

#endif
