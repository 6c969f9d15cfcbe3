/* The chunks of a PNG that say how its pixels are to be taken. */
#ifndef VKP_PNG_CHUNKS_H
#define VKP_PNG_CHUNKS_H

#include "icc.h"
#include <png.h>

/* Of each kind the first whole one. */
typedef struct {
    bool has_cicp, has_srgb, has_gamma, has_chromaticities;
    uint8_t cicp[4], gamma[4], chromaticities[32];
    VkpProfile profile;   /* in libpng's memory */
    uint32_t orientation; /* or 0 */
    bool is_past_pixels;
    char damaged[4]; /* the name of the chunk that is being read, if its checksum is wrong */
} VkpPngChunks;

/* Reads up to the pixels, and then from their end. Only the orientation is taken from after them. */
void vkp_png_read_info(png_structp png, png_infop info, VkpPngChunks *chunks);
void vkp_png_read_end(png_structp png, png_infop info, VkpPngChunks *chunks);

/* For libpng's warnings, which are the only sign of a wrong checksum. */
void vkp_png_note_warning(png_structp png, png_const_charp complaint);

#endif
