/* Text in the built-in font. */
#ifndef VKP_LETTERING_H
#define VKP_LETTERING_H

#include "core/swapchain/state.h"

enum { VKP_MAX_TEXT_BYTES = 1 << 20, VKP_DEFAULT_TEXT_SIZE = 16 };

typedef struct {
    double x, y; /* of the top left corner, which is rounded to a pixel */
    double size; /* the height of a line, from 1; a character is half as wide */
    VkpColor color;
} VkpPen;

/* Blends it over what is there. "\n" starts a line, and a character that is not printable ASCII shows as a
 * box. */
bool vkp_draw_text(VkpSwapchain *swapchain, const char *text, size_t length, const VkpPen *pen,
                   VkpError *error);

#endif
