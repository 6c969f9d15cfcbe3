#include "barrier.h"

#include "core/device/commands.h"

static const VkpScope SCOPES[] = {
    /* A first barrier has to come after the semaphore wait, or the layout could change under the display. */
    [VKP_BLANK] = {VK_IMAGE_LAYOUT_UNDEFINED, VKP_WAITING_STAGES, 0},
    [VKP_COPY_TARGET] = {VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, VK_PIPELINE_STAGE_TRANSFER_BIT,
                         VK_ACCESS_TRANSFER_WRITE_BIT},
    [VKP_COPY_SOURCE] = {VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL, VK_PIPELINE_STAGE_TRANSFER_BIT,
                         VK_ACCESS_TRANSFER_READ_BIT},
    [VKP_ATTACHMENT] = {VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL,
                        VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT,
                        VK_ACCESS_COLOR_ATTACHMENT_READ_BIT | VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT},
    [VKP_EXTERNAL] = {VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT,
                      VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT},
    [VKP_GENERAL] = {VK_IMAGE_LAYOUT_GENERAL, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT,
                     VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT},
    [VKP_PRESENTABLE] = {VK_IMAGE_LAYOUT_PRESENT_SRC_KHR, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, 0},
    /* Presenting needs no access mask: its semaphore makes the writes visible. */
    [VKP_PRESENTED] = {VK_IMAGE_LAYOUT_PRESENT_SRC_KHR, VK_PIPELINE_STAGE_BOTTOM_OF_PIPE_BIT, 0},
};

VkImageLayout vkp_layout_for(VkpImageUse use) {
    return SCOPES[use].layout;
}

void vkp_record_barrier(VkCommandBuffer commands, VkImage image, VkImageSubresourceRange range,
                        const VkpScope *before, const VkpScope *after, const uint32_t *families) {
    VkImageMemoryBarrier barrier = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
        .srcAccessMask = before->access,
        .dstAccessMask = after->access,
        .oldLayout = before->layout,
        .newLayout = after->layout,
        .srcQueueFamilyIndex = families ? families[0] : VK_QUEUE_FAMILY_IGNORED,
        .dstQueueFamilyIndex = families ? families[1] : VK_QUEUE_FAMILY_IGNORED,
        .image = image,
        .subresourceRange = range,
    };
    vkCmdPipelineBarrier(commands, before->stages, after->stages, 0, 0, NULL, 0, NULL, 1, &barrier);
}

void vkp_record_transition(VkCommandBuffer commands, const VkpTransition *transition) {
    /* The new owner has done nothing with the image, and only waits for a semaphore. */
    VkpScope before = SCOPES[transition->on_new_owner ? VKP_BLANK : transition->from];
    before.layout = SCOPES[transition->from].layout;
    VkImageSubresourceRange range = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, transition->layers};
    vkp_record_barrier(commands, transition->image, range, &before, &SCOPES[transition->to],
                       transition->families);
}
