#include "texture.h"

#include "core/swapchain/frame.h"
#include <math.h>

/* The smooth filter's reach, in texels of the level that it reads: at least this much on the finer axis where
 * the picture has it, and at most this much on the coarser. */
static const double LEAST_REACH = 1.5, MOST_REACH = 128;

static void release_texture(VkpNode *node) {
    VkpTexture *texture = (VkpTexture *)node;
    if (texture->texels) vkp_resource_drop(&texture->texels->resource);
}

bool vkp_texture_update(VkpTexture *texture, const VkpPicture *picture, VkpError *error) {
    if (!vkp_texels_set(texture->device, &texture->texels, picture, error)) return false;
    vkp_node_set_held_bytes(&texture->node, vkp_texels_bytes(texture->texels));
    return true;
}

/* A script that destroys its textures and loads others needs their memory before it draws again. The waits
 * cost nothing, as the upload that creation waits for comes after these frames. */
static void free_destroyed_textures(VkpDevice *device) {
    VKP_EACH_OF_TYPE(link, device->node.graph, VKP_SWAPCHAIN) {
        VkpSwapchain *swapchain = (VkpSwapchain *)link->node;
        if (swapchain->device != device) continue;
        VkpSlot *slots = swapchain->slots;
        for (VkpSlot *slot = slots; slot < slots + VKP_MAX_IN_FLIGHT; slot++) {
            VkpError ignored; /* the next wait for it meets that again */
            if (slot->drawing.held_count > 0 && !vkp_slot_await(device, slot, &ignored)) continue;
            vkp_batch_await_and_let_go(device, &slot->drawing);
            vkp_batch_await_and_let_go(device, &slot->before_loan);
        }
    }
}

VkpTexture *vkp_texture_create(VkpDevice *device, const VkpPicture *picture, VkpError *error) {
    free_destroyed_textures(device);
    VkpTexture *texture =
        vkp_node_new(device->node.graph, VKP_TEXTURE, sizeof *texture, release_texture, error);
    if (!texture) return NULL;
    texture->device = device;
    if (!vkp_texels_set(device, &texture->texels, picture, error) ||
        !vkp_texels_settle(texture->texels, error))
        return vkp_node_abandon(&texture->node);
    vkp_node_set_held_bytes(&texture->node, vkp_texels_bytes(texture->texels));
    return vkp_node_admit(&texture->node, &device->node, NULL);
}

static VkpTexels *black_texels(VkpDevice *device, VkpError *error) {
    static const uint8_t BLACK[] = {0, 0, 0, 255};
    VkpTexels *texels = (VkpTexels *)device->painter->black;
    if (!texels && vkp_texels_set(device, &texels, &(VkpPicture){{1, 1}, BLACK}, error))
        device->painter->black = &texels->resource;
    return texels;
}

bool vkp_brush_take_texture(VkpSwapchain *swapchain, VkpBrush *brush, const VkpTexture *texture,
                            VkpError *error) {
    VkpTexels *texels = texture ? texture->texels : black_texels(swapchain->device, error);
    if (!texels) return false;
    brush->texture = texels->set;
    brush->needs[VKP_NEEDED_TEXELS] = &texels->resource;
    if (texels->was_drawn) return true;
    texels->was_drawn = true;
    return vkp_frame_budget_memory(swapchain, vkp_texels_bytes(texels), error);
}

static uint32_t level_for(const VkpTexels *texels, double step_x, double step_y) {
    double wanted =
        fmax(floor(log2(fmin(step_x, step_y) / LEAST_REACH)), ceil(log2(fmax(step_x, step_y) / MOST_REACH)));
    return (uint32_t)fmin(fmax(wanted, 0), texels->levels - 1);
}

/* Not in a format of floats: a blank frame may hold NaN, which blending would keep. */
static bool hides_frame(const VkpSwapchain *swapchain, const VkpTexels *texels, VkpPlace place) {
    const VkpGeneration *generation = vkp_current(swapchain);
    VkpNumber number = generation->encoding.packing.number;
    return texels->layers == 1 && (number == VKP_UNORM || number == VKP_SRGB) &&
           vkp_same_extent(vkp_visible_part(swapchain, place).extent, generation->config.extent);
}

bool vkp_draw_texture(VkpSwapchain *swapchain, const VkpTexture *texture, VkpPlace place, VkpFilter filter,
                      VkpError *error) {
    VkpQuad quad = {0};
    if (!vkp_require_shading(swapchain, "draw", error)) return false;
    if (!vkp_quad_place(swapchain, place, &quad)) return true;
    VkExtent2D extent = texture->texels->extent;
    double width = (double)place.width, height = (double)place.height;
    double step_x = extent.width / width, step_y = extent.height / height;
    bool is_smooth = filter == VKP_SMOOTH && (step_x != 1 || step_y != 1);
    /* A pixel whose middle is on the edge between two texels takes the later, as in blit, whatever the
     * rounding. */
    double nudge = is_smooth ? 0 : 0.25;
    quad.origin[0] = (float)((quad.left - (double)place.x) * step_x + nudge / width);
    quad.origin[1] = (float)(extent.height - (quad.top - (double)place.y) * step_y - nudge / height);
    quad.step[0] = (float)step_x;
    quad.step[1] = (float)-step_y;

    VkpBrush brush = {.program = vkp_own_program(swapchain->device,
                                                 is_smooth ? VKP_SMOOTH_PROGRAM : VKP_NEAREST_PROGRAM, error),
                      .effort = 1};
    brush.hides_frame = hides_frame(swapchain, texture->texels, place);
    if (is_smooth) {
        int level = (int)level_for(texture->texels, step_x, step_y);
        quad.color.rgba[0] = (float)level;
        brush.effort = 4 * (uint32_t)(ceil(ldexp(step_x, -level)) * ceil(ldexp(step_y, -level)));
    }
    return brush.program && vkp_brush_take_texture(swapchain, &brush, texture, error) &&
           vkp_draw_quads(swapchain, &brush, &quad, 1, error);
}
