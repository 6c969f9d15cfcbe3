/* Moving an image from one use to the next. */
#ifndef VKP_BARRIER_H
#define VKP_BARRIER_H

#include "core/base/base.h"

typedef struct {
    VkImageLayout layout;
    VkPipelineStageFlags stages;
    VkAccessFlags access;
} VkpScope;

/* `families` are the old owner and the new, or NULL if the image stays where it is. */
void vkp_record_barrier(VkCommandBuffer commands, VkImage image, VkImageSubresourceRange range,
                        const VkpScope *before, const VkpScope *after, const uint32_t *families);

/* The uses of a swapchain's image. */
typedef enum {
    VKP_BLANK, /* just acquired: its contents mean nothing */
    VKP_COPY_TARGET,
    VKP_COPY_SOURCE,
    VKP_ATTACHMENT,
    VKP_EXTERNAL, /* an attachment, with which a renderer may do anything */
    VKP_GENERAL,  /* these two are for renderers that submit for themselves */
    VKP_PRESENTABLE,
    VKP_PRESENTED,
} VkpImageUse;

typedef struct {
    VkImage image;
    uint32_t layers;
    VkpImageUse from, to;
    const uint32_t *families; /* as for a barrier */
    bool on_new_owner;        /* the second half of a transfer */
} VkpTransition;

VkImageLayout vkp_layout_for(VkpImageUse use);
void vkp_record_transition(VkCommandBuffer commands, const VkpTransition *transition);

#endif
