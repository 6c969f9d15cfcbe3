/* Rows of 8-bit sRGB RGBA, to and from a swapchain's own pixels. This is done on the CPU: it needs no
 * format feature and no shader, and gives the same bytes on every GPU. */
#ifndef VKP_PIXELS_H
#define VKP_PIXELS_H

#include "encoding.h"

/* Top row first, with no padding. */
typedef struct {
    VkExtent2D extent;
    const uint8_t *rgba;
} VkpPicture;

/* Where something is drawn, which may reach outside the frame. */
typedef struct {
    int64_t x, y, width, height;
} VkpPlace;

static inline size_t vkp_pixel_count(VkExtent2D extent) {
    return (size_t)extent.width * extent.height;
}

/* Writes the `visible` part of the picture as stretched over `place`, taking the nearest pixel. */
void vkp_pixels_encode(const VkpEncoding *encoding, const VkpPicture *picture, VkpPlace place,
                       VkRect2D visible, uint8_t *stored);

void vkp_pixels_decode(const VkpEncoding *encoding, const uint8_t *stored, size_t count, uint8_t *rgba);

bool vkp_picture_is_opaque(const VkpPicture *picture);

/* Writes it bottom row first: as it is, and unless that is NULL, with its light multiplied by its alpha. */
void vkp_pixels_flip(const VkpPicture *picture, uint8_t *plain, uint8_t *premultiplied);

#endif
