/* From the chromaticities that a standard gives to the matrix that converts light. */
#ifndef VKP_PRIMARIES_H
#define VKP_PRIMARIES_H

#include "core/base/base.h"

typedef struct {
    float rows[3][3];
} VkpMatrix;

/* As CIE 1931 x, y. */
typedef struct {
    double red[2], green[2], blue[2], white[2];
} VkpPrimaries;

#define VKP_D65                                                                                              \
    { 0.3127, 0.3290 }
#define VKP_BT709_PRIMARIES                                                                                  \
    { {0.64, 0.33}, {0.30, 0.60}, {0.15, 0.06}, VKP_D65 }

/* Between linear sRGB and these primaries, in which sRGB's white has the luminance `white`. Another white
 * point is adapted to by Bradford's method, unless the primaries are X, Y and Z, which state colours
 * absolutely. */
void vkp_primaries_matrices(const VkpPrimaries *primaries, double white, VkpMatrix *from_srgb,
                            VkpMatrix *to_srgb);

static inline void vkp_matrix_apply(const VkpMatrix *matrix, float rgb[3]) {
    float red = rgb[0], green = rgb[1], blue = rgb[2];
    for (int i = 0; i < 3; i++)
        rgb[i] = matrix->rows[i][0] * red + matrix->rows[i][1] * green + matrix->rows[i][2] * blue;
}

#endif
