/* Shows a virtual swapchain's images in the real window, through a real swapchain. The GPU blits them where
 * that gives the right picture, and otherwise the CPU converts them. A failure costs only the picture. */
#include "core/color/pixel_format.h"
#include "installed.h"

typedef struct {
    VkBuffer handle;
    VkDeviceMemory memory;
    void *bytes;
} Buffer;

typedef struct Mirror {
    VkSwapchainKHR handle; /* NULL until the first frame, and once it is out of date */
    VkExtent2D extent;
    VkSurfaceFormatKHR format;
    VkImage images[MAX_IMAGES];
    VkCommandPool pool;
    VkCommandBuffer commands;
    VkFence acquired;
    Converter *converter; /* NULL: blit */
    Buffer stored, converted;
    bool is_impossible;
} Mirror;

static void destroy_buffer(const Chain *chain, Buffer *buffer) {
    chain->next.vkDestroyBuffer(chain->device, buffer->handle, NULL);
    chain->next.vkFreeMemory(chain->device, buffer->memory, NULL);
    *buffer = (Buffer){0};
}

static bool create_buffer(const Chain *chain, VkExtent2D extent, uint32_t pixel_bytes, Buffer *buffer) {
    VkBufferCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO,
        .size = (VkDeviceSize)extent.width * extent.height * pixel_bytes,
        .usage = VK_BUFFER_USAGE_TRANSFER_SRC_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT,
    };
    destroy_buffer(chain, buffer);
    if (chain->next.vkCreateBuffer(chain->device, &info, NULL, &buffer->handle) != VK_SUCCESS) return false;
    VkMemoryRequirements needs;
    chain->next.vkGetBufferMemoryRequirements(chain->device, buffer->handle, &needs);
    VkMemoryPropertyFlags wanted = VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT;
    return (allocate_memory(chain, needs, wanted | VK_MEMORY_PROPERTY_HOST_CACHED_BIT, &buffer->memory) ==
                VK_SUCCESS ||
            allocate_memory(chain, needs, wanted, &buffer->memory) == VK_SUCCESS) &&
           chain->next.vkBindBufferMemory(chain->device, buffer->handle, buffer->memory, 0) == VK_SUCCESS &&
           chain->next.vkMapMemory(chain->device, buffer->memory, 0, VK_WHOLE_SIZE, 0, &buffer->bytes) ==
               VK_SUCCESS;
}

void on_swapchain_ending(Swapchain *swapchain) {
    Chain *chain = swapchain->chain;
    Mirror *mirror = swapchain->mirror;
    if (!mirror) return;
    await_own(chain);
    chain->next.vkDestroySwapchainKHR(chain->device, mirror->handle, NULL);
    chain->next.vkDestroyCommandPool(chain->device, mirror->pool, NULL);
    chain->next.vkDestroyFence(chain->device, mirror->acquired, NULL);
    destroy_buffer(chain, &mirror->stored);
    destroy_buffer(chain, &mirror->converted);
    free(mirror->converter);
    free(mirror);
    swapchain->mirror = NULL;
}

/* Choosing */

static bool has_feature(Gpu gpu, VkFormat format, VkFormatFeatureFlags feature) {
    VkFormatProperties properties;
    gpu.next->vkGetPhysicalDeviceFormatProperties(gpu.real, format, &properties);
    return properties.optimalTilingFeatures & feature;
}

static bool is_srgb(VkFormat format) {
    return vkp_pixel_format_of(format).number == VKP_SRGB;
}

/* A blit keeps the stored numbers only between two formats that are both sRGB, or both not. */
static bool choose_format(const Swapchain *swapchain, Mirror *mirror) {
    static const VkFormat PLAIN[] = {VK_FORMAT_B8G8R8A8_UNORM, VK_FORMAT_R8G8B8A8_UNORM,
                                     VK_FORMAT_B8G8R8A8_SRGB, VK_FORMAT_R8G8B8A8_SRGB};
    Gpu gpu = swapchain->chain->fake.gpu;
    const VkSwapchainCreateInfoKHR *info = &swapchain->info;
    VkSurfaceFormatKHR own = {info->imageFormat, info->imageColorSpace};
    mirror->format = own;
    bool is_native = driver_has_format(gpu, info->surface, own), is_found = is_native;
    bool is_upright = info->preTransform == VK_SURFACE_TRANSFORM_IDENTITY_BIT_KHR;
    if (!is_upright) is_found = false;
    for (size_t i = 0; i < COUNT(PLAIN) && !is_found; i++) {
        mirror->format = (VkSurfaceFormatKHR){PLAIN[(i + (is_srgb(own.format) ? 2 : 0)) % COUNT(PLAIN)],
                                              VK_COLOR_SPACE_SRGB_NONLINEAR_KHR};
        is_found = driver_has_format(gpu, info->surface, mirror->format);
    }
    if (!is_found) return false;
    bool can_blit = has_feature(gpu, own.format, VK_FORMAT_FEATURE_BLIT_SRC_BIT) &&
                    !vkp_pixel_format_of(own.format).is_integer;
    if (can_blit && is_upright && own.colorSpace == mirror->format.colorSpace &&
        is_srgb(own.format) == is_srgb(mirror->format.format))
        return true;
    mirror->converter = converter_create(own, mirror->format.format);
    if (can_blit && !mirror->converter)
        say_gap("the look of %s here: the window shows its numbers as they are",
                name_of(VKP_FORMATS, own.format).text);
    return can_blit || mirror->converter;
}

/* The real display must not set the pace where a simulated one does, or where nobody is watching. */
static VkPresentModeKHR choose_mode(const Swapchain *swapchain) {
    static const VkPresentModeKHR FREE[] = {VK_PRESENT_MODE_MAILBOX_KHR, VK_PRESENT_MODE_IMMEDIATE_KHR};
    Gpu gpu = swapchain->chain->fake.gpu;
    bool waits =
        is_queueing(swapchain->info.presentMode) && !swapchain->screen && !setting(gpu, "unattended");
    for (size_t i = 0; i < COUNT(FREE) && !waits; i++)
        if (driver_has_mode(gpu, swapchain->info.surface, FREE[i])) return FREE[i];
    return VK_PRESENT_MODE_FIFO_KHR;
}

/* Creating */

static bool prepare(const Swapchain *swapchain, const VkSurfaceCapabilitiesKHR *caps, Mirror *mirror) {
    const Chain *chain = swapchain->chain;
    Gpu gpu = chain->fake.gpu;
    VkBool32 presents = VK_FALSE;
    gpu.next->vkGetPhysicalDeviceSurfaceSupportKHR(gpu.real, chain->fake.real_family, swapchain->info.surface,
                                                   &presents);
    VkCommandPoolCreateInfo pool = {.sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO,
                                    .queueFamilyIndex = chain->fake.real_family};
    VkFenceCreateInfo fence = {.sType = VK_STRUCTURE_TYPE_FENCE_CREATE_INFO};
    if (!presents || !(caps->supportedUsageFlags & VK_IMAGE_USAGE_TRANSFER_DST_BIT) ||
        !choose_format(swapchain, mirror) ||
        chain->next.vkCreateCommandPool(chain->device, &pool, NULL, &mirror->pool) != VK_SUCCESS ||
        chain->next.vkCreateFence(chain->device, &fence, NULL, &mirror->acquired) != VK_SUCCESS)
        return false;
    VkCommandBufferAllocateInfo one = {.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
                                       .commandPool = mirror->pool,
                                       .commandBufferCount = 1};
    if (chain->next.vkAllocateCommandBuffers(chain->device, &one, &mirror->commands) != VK_SUCCESS)
        return false;
    *(void **)mirror->commands = chain->key; /* as for the queue */
    return !mirror->converter ||
           create_buffer(chain, swapchain->info.imageExtent,
                         vkp_pixel_format_of(swapchain->info.imageFormat).bytes, &mirror->stored);
}

static VkExtent2D window_extent(const Swapchain *swapchain, const VkSurfaceCapabilitiesKHR *caps) {
    enum { SIDEWAYS = 0xAA };
    VkExtent2D own = swapchain->info.imageExtent;
    if (caps->currentExtent.width != UINT32_MAX) return caps->currentExtent;
    return swapchain->info.preTransform & SIDEWAYS ? (VkExtent2D){own.height, own.width} : own;
}

static void drop_real_swapchain(const Chain *chain, Mirror *mirror) {
    chain->next.vkDestroySwapchainKHR(chain->device, mirror->handle, NULL);
    mirror->handle = VK_NULL_HANDLE;
}

static bool follow_window(const Swapchain *swapchain, const VkSurfaceCapabilitiesKHR *caps, Mirror *mirror) {
    const Chain *chain = swapchain->chain;
    VkExtent2D extent = window_extent(swapchain, caps);
    if (mirror->handle && vkp_same_extent(extent, mirror->extent)) return true;
    drop_real_swapchain(chain, mirror);
    uint32_t alphas = caps->supportedCompositeAlpha, count = MAX_IMAGES;
    VkSwapchainCreateInfoKHR info = {
        .sType = VK_STRUCTURE_TYPE_SWAPCHAIN_CREATE_INFO_KHR,
        .surface = swapchain->info.surface,
        .minImageCount = caps->minImageCount + (caps->minImageCount != caps->maxImageCount),
        .imageFormat = mirror->format.format,
        .imageColorSpace = mirror->format.colorSpace,
        .imageExtent = mirror->extent = extent,
        .imageArrayLayers = 1,
        .imageUsage = VK_IMAGE_USAGE_TRANSFER_DST_BIT,
        .preTransform = caps->currentTransform,
        .compositeAlpha = swapchain->info.compositeAlpha & alphas & ~VK_COMPOSITE_ALPHA_INHERIT_BIT_KHR
                              ? swapchain->info.compositeAlpha
                              : (VkCompositeAlphaFlagBitsKHR)(alphas & (~alphas + 1)),
        .presentMode = choose_mode(swapchain),
        .clipped = VK_TRUE,
    };
    VkSwapchainKHR handle;
    if (!vkp_has_area(extent) ||
        (mirror->converter && !create_buffer(chain, extent, 4, &mirror->converted)) ||
        chain->next.vkCreateSwapchainKHR(chain->device, &info, NULL, &handle) != VK_SUCCESS)
        return false;
    mirror->handle = handle;
    if (chain->next.vkGetSwapchainImagesKHR(chain->device, handle, &count, mirror->images) != VK_SUCCESS)
        drop_real_swapchain(chain, mirror);
    return mirror->handle != VK_NULL_HANDLE;
}

/* Copying. Each step is waited for, so no semaphore is needed. */

static const VkImageSubresourceLayers FIRST_LAYER = {.aspectMask = VK_IMAGE_ASPECT_COLOR_BIT,
                                                     .layerCount = 1};

static void begin(const Chain *chain, const Mirror *mirror) {
    VkCommandBufferBeginInfo info = {.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO,
                                     .flags = VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT};
    chain->next.vkResetCommandPool(chain->device, mirror->pool, 0);
    chain->next.vkBeginCommandBuffer(mirror->commands, &info);
}

static bool finish(Chain *chain, const Mirror *mirror) {
    VkSubmitInfo submit = {.sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
                           .commandBufferCount = 1,
                           .pCommandBuffers = &mirror->commands};
    return chain->next.vkEndCommandBuffer(mirror->commands) == VK_SUCCESS &&
           submit_own(chain, &submit, VK_NULL_HANDLE) == VK_SUCCESS && await_own(chain) == VK_SUCCESS;
}

static void change_layout(const Chain *chain, const Mirror *mirror, VkImage image, VkImageLayout from,
                          VkImageLayout to) {
    VkMemoryBarrier for_host = {VK_STRUCTURE_TYPE_MEMORY_BARRIER, NULL, VK_ACCESS_MEMORY_WRITE_BIT,
                                VK_ACCESS_HOST_READ_BIT};
    VkImageMemoryBarrier barrier = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
        .srcAccessMask = VK_ACCESS_MEMORY_WRITE_BIT,
        .dstAccessMask = VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT,
        .oldLayout = from,
        .newLayout = to,
        .srcQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
        .dstQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
        .image = image,
        .subresourceRange = {.aspectMask = VK_IMAGE_ASPECT_COLOR_BIT, .levelCount = 1, .layerCount = 1},
    };
    chain->next.vkCmdPipelineBarrier(mirror->commands, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT,
                                     VK_PIPELINE_STAGE_ALL_COMMANDS_BIT | VK_PIPELINE_STAGE_HOST_BIT, 0, 1,
                                     &for_host, 0, NULL, 1, &barrier);
}

static VkBufferImageCopy whole(VkExtent2D extent) {
    return (VkBufferImageCopy){.imageSubresource = FIRST_LAYER,
                               .imageExtent = {extent.width, extent.height, 1}};
}

static bool copy(const Swapchain *swapchain, const Mirror *mirror, VkImage from, VkImage to) {
    const VkImageLayout presentable = VK_IMAGE_LAYOUT_PRESENT_SRC_KHR,
                        source = VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL,
                        target = VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL;
    Chain *chain = swapchain->chain;
    VkExtent2D size = swapchain->info.imageExtent;
    VkBufferImageCopy down = whole(size), up = whole(mirror->extent);
    VkImageBlit blit = {FIRST_LAYER,
                        {{0}, {(int32_t)size.width, (int32_t)size.height, 1}},
                        FIRST_LAYER,
                        {{0}, {(int32_t)mirror->extent.width, (int32_t)mirror->extent.height, 1}}};
    begin(chain, mirror);
    change_layout(chain, mirror, from, presentable, source);
    change_layout(chain, mirror, to, VK_IMAGE_LAYOUT_UNDEFINED, target);
    if (mirror->converter)
        chain->next.vkCmdCopyImageToBuffer(mirror->commands, from, source, mirror->stored.handle, 1, &down);
    else
        chain->next.vkCmdBlitImage(mirror->commands, from, source, to, target, 1, &blit, VK_FILTER_NEAREST);
    change_layout(chain, mirror, from, source, presentable);
    if (mirror->converter) {
        if (!finish(chain, mirror)) return false;
        convert(mirror->converter, swapchain->info.preTransform, mirror->stored.bytes, size,
                mirror->converted.bytes, mirror->extent);
        begin(chain, mirror);
        chain->next.vkCmdCopyBufferToImage(mirror->commands, mirror->converted.handle, to, target, 1, &up);
    }
    change_layout(chain, mirror, to, target, presentable);
    return finish(chain, mirror);
}

static VkResult show(const Swapchain *swapchain, const Mirror *mirror, VkImage image) {
    Chain *chain = swapchain->chain;
    uint32_t index = 0;
    VkResult result =
        chain->next.vkAcquireNextImageKHR(chain->device, mirror->handle, swapchain->screen ? 0 : SECOND / 10,
                                          VK_NULL_HANDLE, mirror->acquired, &index);
    if (result != VK_SUCCESS && result != VK_SUBOPTIMAL_KHR) return result;
    chain->next.vkWaitForFences(chain->device, 1, &mirror->acquired, VK_TRUE, UINT64_MAX);
    chain->next.vkResetFences(chain->device, 1, &mirror->acquired);
    if (!copy(swapchain, mirror, image, mirror->images[index])) return VK_ERROR_UNKNOWN;
    VkPresentInfoKHR info = {.sType = VK_STRUCTURE_TYPE_PRESENT_INFO_KHR,
                             .swapchainCount = 1,
                             .pSwapchains = &mirror->handle,
                             .pImageIndices = &index};
    return present_real(chain, chain->fake.real_queue, &info);
}

void on_image_presented(Swapchain *swapchain, uint32_t index) {
    Gpu gpu = swapchain->chain->fake.gpu;
    VkSurfaceCapabilitiesKHR caps;
    if (swapchain->is_retired || !setting(gpu, "mirror") ||
        gpu.next->vkGetPhysicalDeviceSurfaceCapabilitiesKHR(gpu.real, swapchain->info.surface, &caps) !=
            VK_SUCCESS)
        return;
    Mirror *mirror = swapchain->mirror;
    if (!mirror) {
        mirror = swapchain->mirror = allocate(1, sizeof *mirror);
        mirror->is_impossible = !prepare(swapchain, &caps, mirror);
        if (mirror->is_impossible)
            say_gap("the picture: this GPU cannot copy %s to the window",
                    name_of(VKP_FORMATS, swapchain->info.imageFormat).text);
    }
    if (mirror->is_impossible || !follow_window(swapchain, &caps, mirror)) return;
    if (show(swapchain, mirror, swapchain->images[index]) < 0) drop_real_swapchain(swapchain->chain, mirror);
}
