/* pixels hdr10|p3 blit|plain: prints the milliseconds of CPU time that converting 1920x1080 pixels of noise
 * takes, as blit does it or with the plain arithmetic of a single colour. No X server here offers these
 * colour spaces. */
#include "core/color/pixels.h"
#include <stdio.h>
#include <time.h>

enum { WIDTH = 1920, HEIGHT = 1080, PIXELS = WIDTH * HEIGHT };

static uint8_t rgba[PIXELS * 4];
static uint32_t stored[PIXELS];

static void convert_plainly(const VkpEncoding *encoding) {
    for (size_t at = 0; at < PIXELS; at++) {
        VkpColor color;
        for (size_t i = 0; i < 4; i++) color.rgba[i] = (float)rgba[4 * at + i] / 255;
        color = vkp_color_encode(encoding, color);
        for (int i = 0; i < 4; i++)
            stored[at] |= (uint32_t)vkp_pack_channel(&encoding->packing, i, color.rgba[i]);
    }
}

int main(int argc, char **argv) {
    if (argc != 3) return 2;
    uint32_t space = strcmp(argv[1], "p3") == 0 ? VK_COLOR_SPACE_DISPLAY_P3_NONLINEAR_EXT
                                                : VK_COLOR_SPACE_HDR10_ST2084_EXT;
    VkpEncoding encoding = vkp_encoding_of(VK_FORMAT_A2B10G10R10_UNORM_PACK32, space, false, false);
    uint32_t noise = 1;
    for (size_t i = 0; i < sizeof rgba; i++) {
        noise = noise * 1664525 + 1013904223;
        rgba[i] = i % 4 == 3 ? 255 : (uint8_t)(noise >> 24);
        stored[i / 4] = noise & 1; /* so that its pages are there, as a staging buffer's are */
    }
    VkpPicture picture = {{WIDTH, HEIGHT}, rgba};
    clock_t began = clock();
    if (strcmp(argv[2], "plain") == 0)
        convert_plainly(&encoding);
    else
        vkp_pixels_encode(&encoding, &picture, (VkpPlace){0, 0, WIDTH, HEIGHT},
                          (VkRect2D){.extent = picture.extent}, (uint8_t *)stored);
    printf("%g\n", (double)(clock() - began) * 1000 / CLOCKS_PER_SEC);
    return stored[noise % PIXELS] == 0;
}
