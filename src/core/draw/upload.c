#include "upload.h"

#include "core/swapchain/barrier.h"

enum { SHORT_SIDE = 32 };

static const VkpScope OUTDATED = {VK_IMAGE_LAYOUT_UNDEFINED, VK_PIPELINE_STAGE_FRAGMENT_SHADER_BIT, 0};
static const VkpScope TARGET = {VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, VK_PIPELINE_STAGE_TRANSFER_BIT,
                                VK_ACCESS_TRANSFER_WRITE_BIT};
static const VkpScope SOURCE = {VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL, VK_PIPELINE_STAGE_TRANSFER_BIT,
                                VK_ACCESS_TRANSFER_READ_BIT};
static const VkpScope SAMPLED = {VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL,
                                 VK_PIPELINE_STAGE_FRAGMENT_SHADER_BIT, VK_ACCESS_SHADER_READ_BIT};

static void move_levels(VkCommandBuffer commands, const VkpMipmapped *image, uint32_t first, uint32_t count,
                        const VkpScope *from, const VkpScope *to) {
    VkImageSubresourceRange range = {VK_IMAGE_ASPECT_COLOR_BIT, first, count, 0, image->layers};
    vkp_record_barrier(commands, image->handle, range, from, to, NULL);
}

static int32_t at_least_one(uint32_t side) {
    return side ? (int32_t)side : 1;
}

/* An uneven blit turns fine detail into moire, so an odd last texel is left out. On a short side that texel
 * is too much of the picture to lose: a script's shader stretches what is left over the whole. */
static int32_t part_to_halve(uint32_t side) {
    return at_least_one(side < SHORT_SIDE ? side : side & ~1U);
}

static void halve_into(VkCommandBuffer commands, const VkpMipmapped *image, uint32_t level) {
    uint32_t width = image->extent.width >> (level - 1), height = image->extent.height >> (level - 1);
    for (uint32_t layer = 0; layer < image->layers; layer++) {
        VkImageBlit blit = {
            .srcSubresource = {VK_IMAGE_ASPECT_COLOR_BIT, level - 1, layer, 1},
            .srcOffsets[1] = {part_to_halve(width), part_to_halve(height), 1},
            .dstSubresource = {VK_IMAGE_ASPECT_COLOR_BIT, level, layer, 1},
            .dstOffsets[1] = {at_least_one(width / 2), at_least_one(height / 2), 1},
        };
        vkCmdBlitImage(commands, image->handle, SOURCE.layout, image->handle, TARGET.layout, 1, &blit,
                       VK_FILTER_LINEAR);
    }
}

void vkp_record_upload(VkCommandBuffer commands, VkBuffer pixels, const VkpMipmapped *image) {
    VkBufferImageCopy copy = {
        .imageSubresource = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, image->layers},
        .imageExtent = {image->extent.width, image->extent.height, 1},
    };
    move_levels(commands, image, 0, image->levels, &OUTDATED, &TARGET);
    vkCmdCopyBufferToImage(commands, pixels, image->handle, TARGET.layout, 1, &copy);
    for (uint32_t level = 0; level < image->levels; level++) {
        if (level > 0) halve_into(commands, image, level);
        move_levels(commands, image, level, 1, &TARGET, &SOURCE);
    }
    move_levels(commands, image, 0, image->levels, &SOURCE, &SAMPLED);
}
