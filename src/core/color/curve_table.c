#include "curve_table.h"

void vkp_curve_table_fill(VkpCurveTable *table, float (*function)(const VkpCurve *, float),
                          const VkpCurve *curve) {
    float value = function(curve, 0);
    for (int32_t step = 0; step < VKP_TABLE_STEPS; step++) {
        int32_t bits = VKP_TABLE_FIRST_BITS + ((step + 1) << VKP_TABLE_SHIFT);
        float light;
        memcpy(&light, &bits, sizeof light);
        float next = function(curve, light);
        table->steps[step].value = value;
        table->steps[step].rise = (next - value) / (1 << VKP_TABLE_SHIFT);
        value = next;
    }
}
