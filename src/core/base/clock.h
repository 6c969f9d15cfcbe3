/* Telling the time, and sleeping. */
#ifndef VKP_CLOCK_H
#define VKP_CLOCK_H

#include "base.h"

/* Seconds on a monotonic clock. */
double vkp_now(void);

/* Seconds that all the process's threads have run for. */
double vkp_cpu_time(void);

typedef struct {
    int year, month, day;
    double seconds; /* since midnight */
} VkpDate;

VkpDate vkp_local_date(void);

/* As closely as the system allows, which a wait for events is not. A signal may end it early. */
void vkp_sleep(double seconds);

/* These put a time on our clock: from the one that drivers time presents by, and from a POSIX clock. */
double vkp_from_display_clock(double seconds);
double vkp_from_posix_clock(int clock, double seconds);

#endif
