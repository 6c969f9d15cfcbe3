/* Turning a picture upright, as its camera noted in EXIF. */
#ifndef VKP_ORIENTATION_H
#define VKP_ORIENTATION_H

#include "core/base/arena.h"
#include "pixels.h"

enum { VKP_UPRIGHT = 1 };

/* From 1 to 8. Data that is damaged, or does not say, is upright. */
uint32_t vkp_exif_orientation(const uint8_t *bytes, size_t size);

/* The new pixels are in the arena. */
bool vkp_picture_turn_upright(VkpPicture *picture, uint32_t orientation, VkpArena *arena, VkpError *error);

#endif
