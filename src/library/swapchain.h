/* One VkSwapchainKHR, with all that belongs to its images. */
#ifndef VKP_CHAIN_H
#define VKP_CHAIN_H

#include "core/choose/settings.h"
#include "core/vulkan/sync.h"

enum { VKP_MAX_SWITCHABLE_MODES = 16 };

typedef struct VkpView {
    uint32_t format, first_layer;
    VkImageView handle;
    struct VkpView *next;
} VkpView;

/* All but the handle are made on first use, so that a run of resizes stays cheap. */
typedef struct {
    VkpView view; /* the plain one, and after it any others */
    /* Its present waits for this. Only getting the same image back shows that the wait is over, so there
     * is one for each image and not for each frame in flight. */
    VkSemaphore render_finished;
    VkpFence presented; /* with maintenance1 */
    bool was_presented;
    VkCommandBuffer
        transfer[2]; /* the halves of its move from the family that draws to the one that presents */
} VkpChainImage;

typedef struct VkpChain {
    VkpSwapchainInfo info;
    VkpVulkan *vulkan;
    VkpConfig config;
    VkSwapchainCreateFlagsKHR timing_flags;
    VkpArena arena;
    VkpChainImage *images;
    void *data;
    uint32_t families[2]; /* that draws, that presents */
    VkCommandPool pools[2];
    uint32_t modes[VKP_MAX_SWITCHABLE_MODES], mode_count; /* that it can present in */
    bool lists_modes; /* the driver was told of them, so a present may name one */

    /* For retired.c. Submissions are numbered by the presenter, from 1. */
    bool was_presented, last_present_has_fence;
    uint64_t last_submission, proving_submission;
    struct VkpChain *older;
} VkpChain;

typedef struct {
    VkpVulkan *vulkan;
    VkSurfaceKHR surface;
    uint32_t families[2];
    const VkpSupport *support;
    const VkpConfig *config;
    VkSwapchainKHR old;
} VkpChainRecipe;

VkpChain *vkp_chain_create(const VkpChainRecipe *recipe, VkpError *error);
void vkp_chain_destroy(VkpChain *chain);

/* Why it cannot take on this config without being rebuilt, or NULL if it can. */
const char *vkp_chain_conflict(const VkpChain *chain, const VkpConfig *config, const VkpSupport *support);
void vkp_chain_apply(VkpChain *chain, const VkpConfig *config, uint64_t revision);

/* Exclusive images have to be handed from the family that draws to the one that presents. */
static inline bool vkp_chain_changes_owner(const VkpChain *chain) {
    return chain->families[0] != chain->families[1] && chain->config.sharing == VK_SHARING_MODE_EXCLUSIVE;
}

/* Records the image's `transfer` commands, unless that is done. */
bool vkp_chain_ensure_transfer(VkpChain *chain, uint32_t index, VkpError *error);

#endif
