/* PNG files, as 8-bit sRGB RGBA. */
#ifndef VKP_PNG_FILE_H
#define VKP_PNG_FILE_H

#include "core/base/arena.h"
#include "pixels.h"

/* Fails with io, parse, or unsupported for a picture past the size limit. The pixels are in the arena. */
bool vkp_png_load(const char *path, VkpArena *arena, VkpPicture *picture, VkpError *error);

/* A failure leaves any file at `path` as it was. */
bool vkp_png_save(const char *path, const VkpPicture *picture, VkpError *error);

#endif
