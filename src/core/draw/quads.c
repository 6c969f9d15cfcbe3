#include "quads.h"

#include "core/swapchain/frame.h"
#include <string.h>

enum { COST_OF_A_QUAD = 256 };

bool vkp_require_shading(const VkpSwapchain *swapchain, const char *call, VkpError *error) {
    return vkp_require_usage(swapchain, call, VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT, error) &&
           vkp_require_conversion(swapchain, call, false, error);
}

bool vkp_quad_place(const VkpSwapchain *swapchain, VkpPlace place, VkpQuad *quad) {
    VkRect2D area = vkp_visible_part(swapchain, place);
    quad->left = (float)area.offset.x;
    quad->top = (float)area.offset.y;
    quad->right = quad->left + (float)area.extent.width;
    quad->bottom = quad->top + (float)area.extent.height;
    return vkp_has_area(area.extent);
}

static size_t cost_of(const VkpBrush *brush, const VkpQuad *quads, uint32_t count) {
    float pixels = 0;
    for (const VkpQuad *quad = quads; quad < quads + count; quad++)
        pixels += (quad->right - quad->left) * (quad->bottom - quad->top) + COST_OF_A_QUAD;
    pixels *= (float)(1 + brush->effort);
    return pixels < 1e9F ? (size_t)pixels : (size_t)1e9;
}

/* A renderer's commands or a new command buffer may have come since the last run, so each sets all that it
 * needs. */
static void record_run(const VkpSwapchain *swapchain, const VkpBrush *brush, VkPipeline pipeline,
                       VkDeviceSize offset, uint32_t count) {
    VkCommandBuffer commands = vkp_frame_commands(swapchain);
    VkPipelineLayout layout = swapchain->device->painter->base.layout;
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline);
    if (brush->program->is_from_script) {
        VkpShaderInputs inputs = brush->inputs;
        inputs.size[0] = (float)vkp_current(swapchain)->config.extent.width;
        inputs.size[1] = (float)vkp_current(swapchain)->config.extent.height;
        vkCmdPushConstants(commands, layout, VK_SHADER_STAGE_FRAGMENT_BIT, 0, sizeof inputs, &inputs);
    }
    if (brush->texture)
        vkCmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, layout, 0, 1, &brush->texture, 0,
                                NULL);
    vkCmdBindVertexBuffers(commands, 0, 1, &swapchain->frame.slot->staging.buffer, &offset);
    vkCmdDraw(commands, 4, count, 0, 0);
}

bool vkp_draw_quads(VkpSwapchain *swapchain, const VkpBrush *brush, const VkpQuad *quads, uint32_t count,
                    VkpError *error) {
    if (count == 0) return true;
    VkpGeneration *generation = vkp_current(swapchain);
    VkpSlot *slot = swapchain->frame.slot;
    if (!vkp_generation_ensure_target(generation, swapchain->frame.image, error)) return false;
    VkPipeline pipeline =
        vkp_program_pipeline(brush->program, &swapchain->device->painter->base, generation, error);
    size_t offset = 0;
    if (!pipeline || !(brush->hides_frame || vkp_draw_background(swapchain, error)) ||
        !vkp_frame_budget(swapchain, cost_of(brush, quads, count), error) ||
        !vkp_frame_stage(swapchain, count * sizeof *quads, sizeof *quads, &offset, error) ||
        !vkp_batch_hold(&slot->drawing, brush->needs[VKP_NEEDED_TEXELS], error) ||
        !vkp_batch_hold(&slot->drawing, brush->needs[VKP_NEEDED_CODE], error))
        return false;
    memcpy(slot->staging.bytes + offset, quads, count * sizeof *quads);
    for (uint32_t layer = 0; layer < generation->config.array_layers; layer++) {
        if (!vkp_frame_enter_pass(swapchain, layer, error)) return false;
        record_run(swapchain, brush, pipeline, offset, count);
    }
    return true;
}

/* Neighbours often share a colour, and converting one costs more than placing a rectangle. */
static bool is_same_color(VkpColor a, VkpColor b) {
    for (int i = 0; i < 4; i++)
        if (a.rgba[i] != b.rgba[i]) return false;
    return true;
}

bool vkp_draw_rectangles(VkpSwapchain *swapchain, const VkpRectangle *rectangles, size_t count,
                         VkpError *error) {
    if (!vkp_require_shading(swapchain, "blending", error)) return false;
    VkpBrush brush = {.program = vkp_own_program(swapchain->device, VKP_SOLID_PROGRAM, error)};
    if (!brush.program) return false;
    VkpQuad run[VKP_RUN_LENGTH];
    uint32_t gathered = 0;
    VkpColor color = {0};
    for (size_t i = 0; i < count; i++) {
        if (i == 0 || !is_same_color(rectangles[i].color, rectangles[i - 1].color))
            color = vkp_blend_value(&vkp_current(swapchain)->encoding, rectangles[i].color);
        run[gathered] = (VkpQuad){.color = color};
        gathered += vkp_quad_place(swapchain, rectangles[i].place, &run[gathered]);
        if (gathered < VKP_RUN_LENGTH) continue;
        if (!vkp_draw_quads(swapchain, &brush, run, gathered, error)) return false;
        gathered = 0;
    }
    return vkp_draw_quads(swapchain, &brush, run, gathered, error);
}
