/* Which source tells when frames are shown. */
#ifndef VKP_TIMING_SOURCE_H
#define VKP_TIMING_SOURCE_H

#include "choice.h"

bool vkp_choose_timing_source(const VkpNegotiation *negotiation);

#endif
