#include "font.h"

enum { PER_BAND = 12, DRAWN_WIDTH = 7, DRAWN_HEIGHT = 13, LEFT_MARGIN = 1, TOP_MARGIN = 2 };

static const char BANDS[VKP_GLYPHS / PER_BAND][DRAWN_HEIGHT][PER_BAND * (DRAWN_WIDTH + 1)] = {
#include "font.inc"
};

void vkp_font_unpack(VkpFont *font) {
    *font = (VkpFont){0};
    for (size_t glyph = 0; glyph < VKP_GLYPHS; glyph++)
        for (size_t y = 0; y < DRAWN_HEIGHT; y++) {
            const char *dots = &BANDS[glyph / PER_BAND][y][glyph % PER_BAND * (DRAWN_WIDTH + 1)];
            for (size_t x = 0; x < DRAWN_WIDTH; x++)
                if (dots[x] == '#')
                    font->glyphs[glyph].rows[TOP_MARGIN + y] |= (uint8_t)(1 << (LEFT_MARGIN + x));
        }
}
