/* A transfer between faked queue families is none to the driver, which must not hear of families that it
 * lacks. Both of its halves become plain barriers, so a change of layout is made twice. */
#include "host.h"

/* A copy of the barriers. In each, the family that receives follows the one that gives. */
static void *without_transfers(const Chain *chain, const void *barriers, uint32_t count, size_t size,
                               size_t from_at) {
    char *copy = allocate(count, size);
    if (count) memcpy(copy, barriers, count * size);
    for (uint32_t i = 0; i < count; i++) {
        uint32_t *families = (uint32_t *)(void *)(copy + i * size + from_at);
        /* Higher numbers stand for other programs and devices. */
        bool is_ours[] = {families[0] < MAX_FAMILIES, families[1] < MAX_FAMILIES};
        for (int side = 0; side < 2; side++)
            if (is_ours[side])
                families[side] = is_ours[!side] ? VK_QUEUE_FAMILY_IGNORED : chain->fake.real_family;
    }
    return copy;
}

#define REWRITTEN(Type, barriers, count)                                                                     \
    without_transfers(chain, barriers, count, sizeof(Type), offsetof(Type, srcQueueFamilyIndex))

static void VKAPI_CALL fake_CmdPipelineBarrier(VkCommandBuffer commands, VkPipelineStageFlags from,
                                               VkPipelineStageFlags to, VkDependencyFlags flags,
                                               uint32_t count, const VkMemoryBarrier *barriers,
                                               uint32_t buffer_count, const VkBufferMemoryBarrier *buffers,
                                               uint32_t image_count, const VkImageMemoryBarrier *images) {
    const Chain *chain = chain_of(&fake_layer, commands);
    bool rewrites = chain->fake.has_families;
    void *own_buffers = rewrites ? REWRITTEN(VkBufferMemoryBarrier, buffers, buffer_count) : NULL;
    void *own_images = rewrites ? REWRITTEN(VkImageMemoryBarrier, images, image_count) : NULL;
    chain->next.vkCmdPipelineBarrier(commands, from, to, flags, count, barriers, buffer_count,
                                     rewrites ? own_buffers : buffers, image_count,
                                     rewrites ? own_images : images);
    free(own_buffers);
    free(own_images);
}

static void VKAPI_CALL fake_CmdPipelineBarrier2(VkCommandBuffer commands, const VkDependencyInfo *asked) {
    const Chain *chain = chain_of(&fake_layer, commands);
    VkDependencyInfo info = *asked;
    void *buffers = NULL, *images = NULL;
    if (chain->fake.has_families) {
        info.pBufferMemoryBarriers = buffers =
            REWRITTEN(VkBufferMemoryBarrier2, asked->pBufferMemoryBarriers, asked->bufferMemoryBarrierCount);
        info.pImageMemoryBarriers = images =
            REWRITTEN(VkImageMemoryBarrier2, asked->pImageMemoryBarriers, asked->imageMemoryBarrierCount);
    }
    chain->next.vkCmdPipelineBarrier2(commands, &info);
    free(buffers);
    free(images);
}

const Hook FAKE_BARRIERS[] = {HOOK(fake, CmdPipelineBarrier), HOOK(fake, CmdPipelineBarrier2), {0}};
