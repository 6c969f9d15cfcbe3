/* One VkSwapchainKHR, with all that belongs to its images. */
#ifndef VKP_GENERATION_H
#define VKP_GENERATION_H

#include "barrier.h"
#include "core/choose/settings.h"
#include "core/color/encoding.h"
#include "core/device/commands.h"

enum { VKP_MAX_SWITCHABLE_MODES = 16 };

/* An image from one of its layers on. */
typedef struct {
    VkImageView view;
    VkFramebuffer framebuffer;
} VkpLayer;

/* All but the handle are made on first use, so that a run of resizes stays cheap. */
typedef struct {
    VkImage handle;
    VkImageView view, other_views[VKP_MAX_VIEW_FORMATS]; /* the second by the config's view_formats */
    VkFramebuffer framebuffer;
    VkpLayer *layers; /* the first is unused */
    /* Its present waits for this. Only getting the same image back shows that the wait is over, so there
     * is one for each image and not for each frame in flight. */
    VkSemaphore render_finished;
    VkpFence presented; /* with maintenance1 */
    bool was_presented;
    VkCommandBuffer present_barriers[2]
                                    [VKP_PRESENTED]; /* by role, graphics or present, and by its last use */
} VkpImage;

typedef struct VkpGeneration {
    VkpDevice *device;
    VkSwapchainKHR handle;
    VkpConfig config;
    VkpEncoding encoding;
    bool on_wayland;
    VkpArena arena;
    VkpImage *images;
    uint32_t image_count;
    VkRenderPass pass;
    uint32_t families[2]; /* these two by role, graphics or present */
    VkCommandPool pools[2];
    uint32_t modes[VKP_MAX_SWITCHABLE_MODES], mode_count; /* that it can present in */
    bool lists_modes; /* the driver was told of them, so a present may name one */
    uint64_t number;  /* unique in the process */

    /* For generations.c, which retires it. Submissions are numbered by the swapchain, from 1. */
    bool was_presented, last_present_has_fence;
    uint64_t last_submission, proving_submission;
    struct VkpGeneration *older;
} VkpGeneration;

typedef struct {
    VkpDevice *device;
    VkSurfaceKHR surface;
    uint32_t families[2]; /* that draws, that presents */
    const VkpSupport *support;
    const VkpConfig *config;
    VkSwapchainKHR old;
    bool on_wayland;
} VkpGenerationRecipe;

VkpGeneration *vkp_generation_create(const VkpGenerationRecipe *recipe, VkpError *error);
void vkp_generation_destroy(VkpGeneration *generation);

/* Why it cannot take on this config without being rebuilt, or NULL if it can. */
const char *vkp_generation_conflict(const VkpGeneration *generation, const VkpConfig *config);
void vkp_generation_apply(VkpGeneration *generation, const VkpConfig *config);

/* Makes the render pass, and the image's view and framebuffer. The pass loads and stores, and begins and
 * ends in COLOR_ATTACHMENT_OPTIMAL. */
bool vkp_generation_ensure_target(VkpGeneration *generation, VkpImage *image, VkpError *error);

/* As that, and gives a framebuffer that begins at this layer, or a null handle. A shader could choose its
 * layer only with an optional feature. */
VkFramebuffer vkp_generation_framebuffer(VkpGeneration *generation, VkpImage *image, uint32_t first_layer,
                                         VkpError *error);

/* Exclusive images have to be handed from the family that draws to the one that presents. */
static inline bool vkp_generation_changes_owner(const VkpGeneration *generation) {
    return generation->families[VKP_GRAPHICS] != generation->families[VKP_PRESENT] &&
           generation->config.sharing == VK_SHARING_MODE_EXCLUSIVE;
}

/* The commands that ready an image for presenting after its last use, or NULL. They are recorded once, as a
 * barrier costs a driver more than a clear does. Only a change of owner has a part for VKP_PRESENT. */
VkCommandBuffer vkp_generation_present_barrier(VkpGeneration *generation, VkpImage *image,
                                               VkpImageUse last_use, VkpRole role, VkpError *error);

#endif
