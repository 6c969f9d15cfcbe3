/* A curve as a table, for pictures: a power costs ten times as much as a look-up. It is indexed by the bits
 * of a float, so it is as exact in the dark as in the light: to about 1 part in 100,000. */
#ifndef VKP_CURVE_TABLE_H
#define VKP_CURVE_TABLE_H

#include "curve.h"
#include "pixel_format.h"

/* From 2^-30, which stands for 0, to 4, with 64 steps to an octave. */
enum { VKP_TABLE_FIRST_BITS = (127 - 30) << 23, VKP_TABLE_SHIFT = 17, VKP_TABLE_STEPS = 32 * 64 };

typedef struct {
    struct {
        float value, rise;
    } steps[VKP_TABLE_STEPS];
} VkpCurveTable;

void vkp_curve_table_fill(VkpCurveTable *table, float (*function)(const VkpCurve *, float),
                          const VkpCurve *curve);

static inline float vkp_curve_look_up(const VkpCurveTable *table, float light) {
    const int32_t last = VKP_TABLE_FIRST_BITS + (VKP_TABLE_STEPS << VKP_TABLE_SHIFT) - 1;
    int32_t bits = vkp_float_bits(light, VKP_TABLE_FIRST_BITS, last) - VKP_TABLE_FIRST_BITS;
    int32_t step = bits >> VKP_TABLE_SHIFT, rest = bits & ((1 << VKP_TABLE_SHIFT) - 1);
    return table->steps[step].value + table->steps[step].rise * (float)rest;
}

#endif
