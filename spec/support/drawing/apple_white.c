/* Prints how white is stored in extended_srgb_linear and dci_p3_nonlinear, by the table as Apple's systems
 * get it. */
#include "core/color/color_space.h"
#include <stdio.h>

#define __APPLE__ 1                 // NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)
#include "core/color/color_space.c" // NOLINT(bugprone-suspicious-include)

static void print_white(uint32_t color_space) {
    VkpConversion conversion = vkp_conversion_to(color_space);
    float white[3] = {1, 1, 1};
    vkp_light_to_stored(&conversion, white);
    printf("%.3f %.3f %.3f\n", white[0], white[1], white[2]);
}

int main(void) {
    print_white(VK_COLOR_SPACE_EXTENDED_SRGB_LINEAR_EXT);
    print_white(VK_COLOR_SPACE_DCI_P3_NONLINEAR_EXT);
    return 0;
}
