/* The built-in font. */
#ifndef VKP_FONT_H
#define VKP_FONT_H

#include "core/base/base.h"

enum { VKP_GLYPH_HEIGHT = 16, VKP_GLYPHS = 96 };

/* A byte for each row from the top, whose lowest bit is the leftmost dot. */
typedef struct {
    uint8_t rows[VKP_GLYPH_HEIGHT];
} VkpGlyph;

typedef struct {
    VkpGlyph glyphs[VKP_GLYPHS];
} VkpFont;

void vkp_font_unpack(VkpFont *font);

/* The glyph of the character that begins with this byte. */
static inline const VkpGlyph *vkp_glyph(const VkpFont *font, uint8_t byte) {
    return &font->glyphs[byte >= ' ' && byte <= '~' ? byte - ' ' : VKP_GLYPHS - 1];
}

#endif
