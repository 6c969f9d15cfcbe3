/* Choosing the format, colour space and usage, which constrain one another. */
#ifndef VKP_SURFACE_FORMAT_H
#define VKP_SURFACE_FORMAT_H

#include "choice.h"

/* Each fails for a fault of its own option alone. */
bool vkp_check_color_space(const VkpNegotiation *negotiation);
bool vkp_check_format(const VkpNegotiation *negotiation);
bool vkp_check_usage(const VkpNegotiation *negotiation);

/* Fails if no format that was asked for allows the usage. Where a check fails, the format may stay undefined.
 */
bool vkp_choose_surface_format(const VkpNegotiation *negotiation);

#endif
