#include "shader.h"

#include "core/base/clock.h"
#include "core/swapchain/frame.h"
#include <float.h>
#include <math.h>
#include <stdlib.h>

/* Guesses: what a driver keeps for a pipeline, and the work in a pixel. */
enum { SHADER_BYTES = 2 << 20, SHADER_EFFORT = 15 };

static void destroy_code(VkpResource *resource) {
    VkpShaderCode *code = (VkpShaderCode *)resource;
    vkp_program_destroy(&code->program, code->device);
    free(code);
}

static void release_shader(VkpNode *node) {
    VkpShader *shader = (VkpShader *)node;
    if (shader->code) vkp_resource_drop(&shader->code->resource);
}

VkpShader *vkp_shader_create(VkpDevice *device, const VkpShaderSource *source, VkpArena *scratch,
                             VkpError *error) {
    VkpSpirv spirv;
    bool is_software = device->gpu.type == VK_PHYSICAL_DEVICE_TYPE_CPU;
    if (!vkp_device_is_usable(device, error) ||
        !vkp_glsl_compile(source, is_software, scratch, &spirv, error))
        return NULL;
    VkpShader *shader = vkp_node_new(device->node.graph, VKP_SHADER, sizeof *shader, release_shader, error);
    if (!shader) return NULL;
    shader->device = device;
    shader->code = malloc(sizeof *shader->code);
    if (!vkp_check_memory(shader->code, error)) return vkp_node_abandon(&shader->node);
    *shader->code = (VkpShaderCode){{.destroy = destroy_code, .holders = 1},
                                    device->handle,
                                    {.is_from_script = true},
                                    .last_seconds = HUGE_VAL,
                                    .time_step = 1.0 / 60};
    if (!vkp_shader_module_ensure(device->handle, spirv.words, spirv.count * sizeof *spirv.words,
                                  &shader->code->program.fragment, error))
        return vkp_node_abandon(&shader->node);
    vkp_node_set_held_bytes(&shader->node, SHADER_BYTES);
    return vkp_node_admit(&shader->node, &device->node, NULL);
}

/* iMouse is where the left button was last held, and then where it went down, in pixels from the bottom left.
 * The third is negative once it is up, and the fourth from the frame after the click. */
static void read_mouse(const VkpSwapchain *swapchain, float mouse[4]) {
    VkpWindow *window = swapchain->surface->window;
    if (!window || window->drag.scale == 0) return;
    struct VkpDrag *drag = &window->drag;
    if (drag->first_frame == 0) drag->first_frame = vkp_frame_number(swapchain) + 1;
    double height = vkp_current(swapchain)->config.extent.height;
    mouse[0] = (float)(drag->to.x * drag->scale + 0.5);
    mouse[1] = (float)(height - drag->to.y * drag->scale - 0.5);
    mouse[2] = (float)(drag->from.x * drag->scale + 0.5) * (drag->is_held ? 1.F : -1.F);
    mouse[3] = (float)(height - drag->from.y * drag->scale - 0.5) *
               (drag->first_frame > vkp_frame_number(swapchain) ? 1.F : -1.F);
}

/* On Shadertoy, as in JavaScript, January is 0. */
static void read_date(float date[4]) {
    VkpDate now = vkp_local_date();
    date[0] = (float)now.year;
    date[1] = (float)now.month - 1;
    date[2] = (float)now.day;
    date[3] = (float)now.seconds;
}

bool vkp_draw_shader(VkpSwapchain *swapchain, const VkpShader *shader, double seconds,
                     const VkpTexture *texture, VkpError *error) {
    VkpShaderCode *code = shader->code;
    VkpBrush brush = {
        .program = &code->program,
        .needs[VKP_NEEDED_CODE] = &code->resource,
        .inputs = {.seconds = (float)seconds, .frame = (int32_t)(vkp_frame_number(swapchain) & INT32_MAX)},
        .effort = SHADER_EFFORT,
    };
    if (seconds > code->last_seconds) code->time_step = fmin(seconds - code->last_seconds, FLT_MAX);
    code->last_seconds = seconds;
    brush.inputs.time_step = (float)code->time_step;
    brush.inputs.texture_size[0] = texture ? (float)texture->texels->extent.width : 0;
    brush.inputs.texture_size[1] = texture ? (float)texture->texels->extent.height : 0;
    read_date(brush.inputs.date);
    read_mouse(swapchain, brush.inputs.mouse);
    VkExtent2D extent = vkp_current(swapchain)->config.extent;
    VkpQuad whole = {.right = (float)extent.width, .bottom = (float)extent.height};
    return vkp_require_shading(swapchain, "shade", error) && vkp_painter(swapchain->device, error) &&
           (code->program.pipelines || vkp_frame_budget_memory(swapchain, SHADER_BYTES, error)) &&
           vkp_brush_take_texture(swapchain, &brush, texture, error) &&
           vkp_draw_quads(swapchain, &brush, &whole, 1, error);
}
