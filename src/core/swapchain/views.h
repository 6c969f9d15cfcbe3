/* Views of a generation's images, in their own format or in one of its view_formats. */
#ifndef VKP_VIEWS_H
#define VKP_VIEWS_H

#include "generation.h"

/* Gives the image's view in this format, which is made on first use. */
bool vkp_view_ensure(VkpGeneration *generation, VkpImage *image, uint32_t format, VkImageView *view,
                     VkpError *error);

/* The same for a view of `image->layers`. */
bool vkp_layer_view_ensure(VkpGeneration *generation, VkpImage *image, uint32_t first_layer, VkpError *error);

#endif
