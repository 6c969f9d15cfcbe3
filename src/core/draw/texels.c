#include "texels.h"

#include "upload.h"
#include <stdlib.h>

enum { BYTES_OF_OBJECTS = 64 << 10, ALLOCATIONS_FOR_OTHERS = 256 };

/* Every GPU can filter this format and blit it. Its UNORM twin gives a script's shader the numbers as they
 * are. */
static const VkFormat FORMATS[VKP_BINDINGS] = {
    [VKP_OWN_BINDING] = VK_FORMAT_R8G8B8A8_SRGB, [VKP_CHANNEL_BINDING] = VK_FORMAT_R8G8B8A8_UNORM};
static const VkImageUsageFlags USAGE =
    VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT;

static uint64_t image_bytes(VkExtent2D extent, uint32_t layers) {
    return (uint64_t)vkp_pixel_count(extent) * 4 * layers * 4 / 3;
}

size_t vkp_texels_bytes(const VkpTexels *texels) {
    return (size_t)image_bytes(texels->extent, texels->layers) + texels->staging.size + BYTES_OF_OBJECTS;
}

static bool is_within_limits(const VkpDevice *device, VkExtent2D extent, uint32_t layers, VkpError *error) {
    VkPhysicalDeviceProperties properties;
    vkGetPhysicalDeviceProperties(device->gpu.handle, &properties);
    uint32_t side = properties.limits.maxImageDimension2D;
    if (extent.width > side || extent.height > side)
        return VKP_FAIL(error, VKP_UNSUPPORTED,
                        "a texture of %ux%u is too large: this GPU's limit is %u a side", extent.width,
                        extent.height, side);
    /* Each may have two allocations: its image's, and its staging buffer's. */
    if (device->painter->texels_count >=
        (properties.limits.maxMemoryAllocationCount - ALLOCATIONS_FOR_OTHERS) / 2)
        return VKP_FAIL(error, VKP_OUT_OF_DEVICE_MEMORY,
                        "this GPU can keep no more than these %u textures; destroy some",
                        device->painter->texels_count);
    VkImageFormatProperties format;
    if (!vkp_check(vkGetPhysicalDeviceImageFormatProperties(device->gpu.handle, FORMATS[VKP_OWN_BINDING],
                                                            VK_IMAGE_TYPE_2D, VK_IMAGE_TILING_OPTIMAL, USAGE,
                                                            VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT, &format),
                   "vkGetPhysicalDeviceImageFormatProperties", error))
        return false;
    uint64_t limit =
        format.maxResourceSize < device->gpu.memory ? format.maxResourceSize : device->gpu.memory;
    return image_bytes(extent, layers) <= limit ||
           VKP_FAIL(error, VKP_UNSUPPORTED,
                    "a texture of %ux%u is too large: it takes %u MiB, and this GPU's limit is %u",
                    extent.width, extent.height, (uint32_t)(image_bytes(extent, layers) >> 20),
                    (uint32_t)(limit >> 20));
}

static bool create_image(VkpTexels *texels, VkpError *error) {
    VkDevice device = texels->device->handle;
    VkImageCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
        .flags = VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT,
        .imageType = VK_IMAGE_TYPE_2D,
        .format = FORMATS[VKP_OWN_BINDING],
        .extent = {texels->extent.width, texels->extent.height, 1},
        .mipLevels = texels->levels,
        .arrayLayers = texels->layers,
        .samples = VK_SAMPLE_COUNT_1_BIT,
        .usage = USAGE,
    };
    if (!VKP_CREATE(vkCreateImage(device, &info, NULL, &texels->image), "vkCreateImage", texels->image,
                    error))
        return false;
    VkMemoryRequirements needs;
    vkGetImageMemoryRequirements(device, texels->image, &needs);
    return vkp_memory_allocate(texels->device, &needs, false, &texels->memory, error) &&
           vkp_check(vkBindImageMemory(device, texels->image, texels->memory, 0), "vkBindImageMemory", error);
}

static bool create_set(VkpTexels *texels, VkpError *error) {
    VkDevice device = texels->device->handle;
    VkDescriptorPoolSize size = {VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER, VKP_BINDINGS};
    VkDescriptorPoolCreateInfo pool = {.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO,
                                       .maxSets = 1,
                                       .poolSizeCount = 1,
                                       .pPoolSizes = &size};
    if (!VKP_CREATE(vkCreateDescriptorPool(device, &pool, NULL, &texels->pool), "vkCreateDescriptorPool",
                    texels->pool, error))
        return false;
    VkDescriptorSetAllocateInfo info = {
        .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO,
        .descriptorPool = texels->pool,
        .descriptorSetCount = 1,
        .pSetLayouts = &texels->device->painter->set_layout,
    };
    return vkp_check(vkAllocateDescriptorSets(device, &info, &texels->set), "vkAllocateDescriptorSets",
                     error);
}

static bool bind_view(VkpTexels *texels, uint32_t binding, VkpError *error) {
    uint32_t layer = binding == VKP_OWN_BINDING ? texels->layers - 1 : 0;
    VkImageViewCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
        .image = texels->image,
        .viewType = VK_IMAGE_VIEW_TYPE_2D,
        .format = FORMATS[binding],
        .subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, 0, texels->levels, layer, 1},
    };
    VkImageView *view = &texels->views[binding];
    if (!VKP_CREATE(vkCreateImageView(texels->device->handle, &info, NULL, view), "vkCreateImageView", *view,
                    error))
        return false;
    VkDescriptorImageInfo image = {.imageView = *view,
                                   .imageLayout = VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL};
    VkWriteDescriptorSet write = {
        .sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
        .dstSet = texels->set,
        .dstBinding = binding,
        .descriptorCount = 1,
        .descriptorType = VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER,
        .pImageInfo = &image,
    };
    vkUpdateDescriptorSets(texels->device->handle, 1, &write, 0, NULL);
    return true;
}

static void destroy_texels(VkpResource *resource) {
    VkpTexels *texels = (VkpTexels *)resource;
    VkpDevice *device = texels->device;
    VkpError ignored;
    if (!vkp_fence_wait(&device->vulkan, &texels->upload.done, VKP_GPU_TIMEOUT, &ignored))
        vkp_device_finish(device);
    vkp_batch_destroy(device, &texels->upload);
    vkp_staging_destroy(device, &texels->staging);
    if (texels->pool) vkDestroyDescriptorPool(device->handle, texels->pool, NULL);
    for (int i = 0; i < VKP_BINDINGS; i++)
        if (texels->views[i]) vkDestroyImageView(device->handle, texels->views[i], NULL);
    if (texels->image) vkDestroyImage(device->handle, texels->image, NULL);
    if (texels->memory) vkFreeMemory(device->handle, texels->memory, NULL);
    device->painter->texels_count--;
    free(texels);
}

static VkpTexels *create_texels(VkpDevice *device, VkExtent2D extent, uint32_t layers, VkpError *error) {
    if (!vkp_painter(device, error) || !is_within_limits(device, extent, layers, error)) return NULL;
    VkpTexels *texels = malloc(sizeof *texels);
    if (!vkp_check_memory(texels, error)) return NULL;
    *texels = (VkpTexels){.resource = {.destroy = destroy_texels, .holders = 1},
                          .device = device,
                          .extent = extent,
                          .layers = layers};
    device->painter->texels_count++;
    while ((extent.width | extent.height) >> texels->levels) texels->levels++;
    if (create_image(texels, error) && create_set(texels, error) &&
        bind_view(texels, VKP_OWN_BINDING, error) && bind_view(texels, VKP_CHANNEL_BINDING, error))
        return texels;
    vkp_resource_drop(&texels->resource);
    return NULL;
}

static bool upload(VkpTexels *texels, const VkpPicture *picture, VkpError *error) {
    VkpDevice *device = texels->device;
    uint32_t family = device->gpu.roles[VKP_GRAPHICS];
    size_t row_bytes = (size_t)picture->extent.width * 4, layer_bytes = row_bytes * picture->extent.height;
    if (!vkp_batch_begin(device, &texels->upload, family, error) ||
        (!texels->staging.size &&
         !vkp_staging_resize(device, &texels->staging, layer_bytes * texels->layers, error)))
        return false;
    vkp_pixels_flip(picture, texels->staging.bytes,
                    texels->layers > 1 ? texels->staging.bytes + layer_bytes : NULL);
    vkp_record_upload(texels->upload.commands, texels->staging.buffer,
                      &(VkpMipmapped){texels->image, texels->extent, texels->levels, texels->layers});
    return vkp_batch_end(&texels->upload, error) &&
           vkp_submit(&device->vulkan, vkp_device_queue(device, family),
                      &(VkpSubmission){.commands = {texels->upload.commands}}, &texels->upload.done, error);
}

bool vkp_texels_set(VkpDevice *device, VkpTexels **texels, const VkpPicture *picture, VkpError *error) {
    if (!vkp_device_is_usable(device, error)) return false;
    VkpTexels *old = *texels;
    uint32_t layers = vkp_picture_is_opaque(picture) ? 1 : 2;
    /* Frames that are submitted run before the upload does. */
    if (old && old->resource.recordings == 0 && vkp_same_extent(old->extent, picture->extent) &&
        old->layers >= layers)
        return upload(old, picture, error);
    VkpTexels *fresh = create_texels(device, picture->extent, layers, error);
    if (!fresh) return false;
    if (!upload(fresh, picture, error)) {
        vkp_resource_drop(&fresh->resource);
        return false;
    }
    if (old) vkp_resource_drop(&old->resource);
    *texels = fresh;
    return true;
}

bool vkp_texels_settle(VkpTexels *texels, VkpError *error) {
    if (!vkp_fence_wait(&texels->device->vulkan, &texels->upload.done, VKP_GPU_TIMEOUT, error))
        return error->code == VKP_TIMEOUT;
    vkp_batch_destroy(texels->device, &texels->upload);
    vkp_staging_destroy(texels->device, &texels->staging);
    return true;
}
