#include "draw.h"

#include "core/swapchain/frame.h"

/* A multiple of every pixel size, and of what GPUs copy fastest from. */
enum { COPY_ALIGNMENT = 768 };

/* Refusals */

bool vkp_require_usage(const VkpSwapchain *swapchain, const char *call, VkImageUsageFlags usages,
                       VkpError *error) {
    if (vkp_current(swapchain)->config.usage & usages) return vkp_device_is_usable(swapchain->device, error);
    vkp_error_set(error, VKP_UNSUPPORTED, "%s needs %s ", call,
                  usages == VKP_CLEARING_USAGES ? "one of the usages" : "the usage");
    vkp_text_add_flags(&error->message, VKP_USAGES, usages);
    vkp_text_add(&error->message, ", but the swapchain has only ");
    vkp_text_add_flags(&error->message, VKP_USAGES, vkp_current(swapchain)->config.usage);
    bool offered = vkp_current(swapchain)->supported_usage & usages;
    vkp_text_add(&error->message, "%s",
                 offered ? "; add it to the usage option, at creation or with configure"
                         : ", and the surface does not offer it");
    return false;
}

bool vkp_require_conversion(const VkpSwapchain *swapchain, const char *call, bool packs_pixels,
                            VkpError *error) {
    const VkpEncoding *encoding = &vkp_current(swapchain)->encoding;
    if (encoding->packing.is_integer || (packs_pixels && encoding->packing.number == VKP_UNUSUAL)) {
        vkp_error_set(error, VKP_UNSUPPORTED, "%s cannot convert colours for the format ", call);
        vkp_text_add_name(&error->message, VKP_FORMATS, vkp_current(swapchain)->config.format);
        vkp_text_add(&error->message, "; choose an sRGB, UNORM or 16-bit float one");
        return false;
    }
    if (encoding->raw || vkp_can_convert_to(encoding->color_space)) return true;
    vkp_error_set(error, VKP_UNSUPPORTED, "%s cannot convert colours for the colour space ", call);
    vkp_text_add_name(&error->message, VKP_COLOR_SPACES, encoding->color_space);
    vkp_text_add(&error->message, "; set raw_color = true, and give numbers in that space yourself");
    return false;
}

/* Rectangles */

static VkRect2D whole_frame(const VkpSwapchain *swapchain) {
    return (VkRect2D){.extent = vkp_current(swapchain)->config.extent};
}

static uint32_t clip_edge(int64_t edge, uint32_t side) {
    return edge < 0 ? 0 : edge > side ? side : (uint32_t)edge;
}

VkRect2D vkp_visible_part(const VkpSwapchain *swapchain, VkpPlace place) {
    VkExtent2D frame = vkp_current(swapchain)->config.extent;
    uint32_t left = clip_edge(place.x, frame.width), right = clip_edge(place.x + place.width, frame.width);
    uint32_t top = clip_edge(place.y, frame.height), bottom = clip_edge(place.y + place.height, frame.height);
    return (VkRect2D){{(int32_t)left, (int32_t)top}, {right - left, bottom - top}};
}

static bool covers_frame(const VkpSwapchain *swapchain, VkRect2D area) {
    return vkp_same_extent(area.extent, vkp_current(swapchain)->config.extent);
}

/* Solid colour */

static bool clear_in_pass(VkpSwapchain *swapchain, VkRect2D area, VkClearColorValue value, VkpError *error) {
    if (!vkp_frame_budget(swapchain, vkp_pixel_count(area.extent), error) ||
        !vkp_frame_enter_pass(swapchain, 0, error))
        return false;
    VkClearAttachment what = {.aspectMask = VK_IMAGE_ASPECT_COLOR_BIT, .clearValue.color = value};
    VkClearRect where = {.rect = area, .layerCount = vkp_current(swapchain)->config.array_layers};
    vkCmdClearAttachments(vkp_frame_commands(swapchain), 1, &what, 1, &where);
    return true;
}

/* A transfer is the cheaper way, but not every surface allows it. */
static bool clear_all(VkpSwapchain *swapchain, VkClearColorValue value, VkpError *error) {
    if (!(vkp_current(swapchain)->config.usage & VK_IMAGE_USAGE_TRANSFER_DST_BIT))
        return clear_in_pass(swapchain, whole_frame(swapchain), value, error);
    if (!vkp_frame_budget(swapchain, vkp_pixel_count(vkp_current(swapchain)->config.extent), error) ||
        !vkp_frame_prepare(swapchain, VKP_COPY_TARGET, error))
        return false;
    VkImageSubresourceRange range = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0,
                                     vkp_current(swapchain)->config.array_layers};
    vkCmdClearColorImage(vkp_frame_commands(swapchain), swapchain->frame.image->handle,
                         vkp_layout_for(VKP_COPY_TARGET), &value, 1, &range);
    return true;
}

bool vkp_draw_background(VkpSwapchain *swapchain, VkpError *error) {
    if (!vkp_frame_is_blank(swapchain) || !(vkp_current(swapchain)->config.usage & VKP_CLEARING_USAGES))
        return true;
    return clear_all(swapchain, (VkClearColorValue){.float32 = {0, 0, 0, 1}}, error);
}

bool vkp_draw_clear(VkpSwapchain *swapchain, VkpColor color, VkpError *error) {
    return vkp_require_usage(swapchain, "clear", VKP_CLEARING_USAGES, error) &&
           vkp_require_conversion(swapchain, "clear", false, error) &&
           clear_all(swapchain, vkp_clear_value(&vkp_current(swapchain)->encoding, color), error);
}

bool vkp_draw_fill(VkpSwapchain *swapchain, VkpPlace place, VkpColor color, VkpError *error) {
    if (!vkp_require_usage(swapchain, "fill", VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT, error) ||
        !vkp_require_conversion(swapchain, "fill", false, error))
        return false;
    VkRect2D area = vkp_visible_part(swapchain, place);
    if (!vkp_has_area(area.extent)) return true;
    return (covers_frame(swapchain, area) || vkp_draw_background(swapchain, error)) &&
           clear_in_pass(swapchain, area, vkp_clear_value(&vkp_current(swapchain)->encoding, color), error);
}

/* Pictures */

/* Readies staging memory and the image for a copy of `area`, which it describes. */
static bool prepare_copy(VkpSwapchain *swapchain, VkRect2D area, VkpImageUse use, VkBufferImageCopy *copy,
                         VkpError *error) {
    size_t pixels = vkp_pixel_count(area.extent), offset = 0;
    bool ready = vkp_frame_budget(swapchain, pixels, error) &&
                 vkp_frame_stage(swapchain, pixels * vkp_current(swapchain)->encoding.packing.bytes,
                                 COPY_ALIGNMENT, &offset, error) &&
                 vkp_frame_prepare(swapchain, use, error);
    *copy = (VkBufferImageCopy){
        .bufferOffset = offset,
        .imageSubresource = {.aspectMask = VK_IMAGE_ASPECT_COLOR_BIT, .layerCount = 1},
        .imageOffset = {area.offset.x, area.offset.y, 0},
        .imageExtent = {area.extent.width, area.extent.height, 1},
    };
    return ready;
}

bool vkp_draw_blit(VkpSwapchain *swapchain, const VkpPicture *picture, VkpPlace place, VkpError *error) {
    if (!vkp_require_usage(swapchain, "blit", VK_IMAGE_USAGE_TRANSFER_DST_BIT, error) ||
        !vkp_require_conversion(swapchain, "blit", true, error))
        return false;
    VkRect2D area = vkp_visible_part(swapchain, place);
    VkBufferImageCopy copy;
    if (!vkp_has_area(area.extent)) return true;
    if (!covers_frame(swapchain, area) && !vkp_draw_background(swapchain, error)) return false;
    if (!prepare_copy(swapchain, area, VKP_COPY_TARGET, &copy, error)) return false;

    const VkpStaging *staging = &swapchain->frame.slot->staging;
    vkp_pixels_encode(&vkp_current(swapchain)->encoding, picture, place, area,
                      staging->bytes + copy.bufferOffset);
    for (uint32_t layer = 0; layer < vkp_current(swapchain)->config.array_layers; layer++) {
        copy.imageSubresource.baseArrayLayer = layer;
        vkCmdCopyBufferToImage(vkp_frame_commands(swapchain), staging->buffer, swapchain->frame.image->handle,
                               vkp_layout_for(VKP_COPY_TARGET), 1, &copy);
    }
    return true;
}

static void record_readback(const VkpSwapchain *swapchain, const VkBufferImageCopy *copy) {
    VkMemoryBarrier to_host = {
        .sType = VK_STRUCTURE_TYPE_MEMORY_BARRIER,
        .srcAccessMask = VK_ACCESS_TRANSFER_WRITE_BIT,
        .dstAccessMask = VK_ACCESS_HOST_READ_BIT,
    };
    VkCommandBuffer commands = vkp_frame_commands(swapchain);
    vkCmdCopyImageToBuffer(commands, swapchain->frame.image->handle, vkp_layout_for(VKP_COPY_SOURCE),
                           swapchain->frame.slot->staging.buffer, 1, copy);
    vkCmdPipelineBarrier(commands, VK_PIPELINE_STAGE_TRANSFER_BIT, VK_PIPELINE_STAGE_HOST_BIT, 0, 1, &to_host,
                         0, NULL, 0, NULL);
}

bool vkp_draw_read(VkpSwapchain *swapchain, VkpArena *arena, VkpPicture *picture, VkpError *error) {
    if (!vkp_require_usage(swapchain, "read or save", VK_IMAGE_USAGE_TRANSFER_SRC_BIT, error) ||
        !vkp_require_conversion(swapchain, "read or save", true, error))
        return false;
    VkRect2D area = whole_frame(swapchain);
    VkBufferImageCopy copy;
    uint8_t *rgba = vkp_arena_array(arena, vkp_pixel_count(area.extent), 4);
    if (!vkp_check_memory(rgba, error) || !vkp_draw_background(swapchain, error) ||
        !prepare_copy(swapchain, area, VKP_COPY_SOURCE, &copy, error))
        return false;
    record_readback(swapchain, &copy);
    if (!vkp_frame_flush(swapchain, error)) return false;
    vkp_pixels_decode(&vkp_current(swapchain)->encoding,
                      swapchain->frame.slot->staging.bytes + copy.bufferOffset, vkp_pixel_count(area.extent),
                      rgba);
    *picture = (VkpPicture){area.extent, rgba};
    return true;
}

bool vkp_draw_begin_external(VkpSwapchain *swapchain, VkpError *error) {
    return vkp_require_usage(swapchain, "native drawing", VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT, error) &&
           vkp_generation_ensure_target(vkp_current(swapchain), swapchain->frame.image, error) &&
           vkp_draw_background(swapchain, error) && vkp_frame_budget(swapchain, 0, error) &&
           vkp_frame_prepare(swapchain, VKP_EXTERNAL, error);
}
