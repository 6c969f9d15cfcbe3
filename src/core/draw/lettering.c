#include "lettering.h"

#include "quads.h"
#include <math.h>

enum { GLYPH_EFFORT = 3 };

/* A cell may begin inside a pixel, which it then shares with its neighbour. */
static bool place_cell(const VkpSwapchain *swapchain, double x, double y, double size, VkpQuad *quad) {
    VkExtent2D frame = vkp_current(swapchain)->config.extent;
    if (x >= frame.width || y >= frame.height || x + size / 2 <= 0 || y + size <= 0) return false;
    int64_t left = (int64_t)floor(x), top = (int64_t)floor(y);
    VkpPlace place = {left, top, (int64_t)ceil(x + size / 2) - left, (int64_t)ceil(y + size) - top};
    if (!vkp_quad_place(swapchain, place, quad)) return false;
    double step = VKP_GLYPH_HEIGHT / size;
    quad->origin[0] = (float)((quad->left - x) * step);
    quad->origin[1] = (float)((quad->top - y) * step);
    quad->step[0] = quad->step[1] = (float)step;
    return true;
}

static size_t character_length(const char *text, size_t available) {
    size_t length = (uint8_t)*text < 0x80 ? 1 : vkp_utf8_length(text, available);
    return length ? length : 1;
}

bool vkp_draw_text(VkpSwapchain *swapchain, const char *text, size_t length, const VkpPen *pen,
                   VkpError *error) {
    if (!vkp_require_shading(swapchain, "text", error)) return false;
    VkpBrush brush = {.program = vkp_own_program(swapchain->device, VKP_GLYPH_PROGRAM, error),
                      .effort = GLYPH_EFFORT};
    if (!brush.program) return false;
    VkpColor color = vkp_blend_value(&vkp_current(swapchain)->encoding, pen->color);
    double left = floor(pen->x + 0.5), x = left, y = floor(pen->y + 0.5);
    VkpQuad run[VKP_RUN_LENGTH];
    uint32_t gathered = 0;
    for (size_t at = 0; at < length; at += character_length(text + at, length - at)) {
        if (text[at] == '\n') {
            x = left;
            y += pen->size;
            continue;
        }
        if (text[at] != ' ' && place_cell(swapchain, x, y, pen->size, &run[gathered])) {
            run[gathered].color = color;
            run[gathered++].glyph = *vkp_glyph(&swapchain->device->painter->font, (uint8_t)text[at]);
        }
        x += pen->size / 2;
        if (gathered < VKP_RUN_LENGTH) continue;
        if (!vkp_draw_quads(swapchain, &brush, run, gathered, error)) return false;
        gathered = 0;
    }
    return vkp_draw_quads(swapchain, &brush, run, gathered, error);
}
