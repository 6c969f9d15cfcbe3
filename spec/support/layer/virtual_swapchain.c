/* A swapchain made of ordinary images. They are linear and in lavapipe's one memory type, which the host can
 * read, so capturing what was presented needs no commands. */
#include "fake.h"
#include <limits.h>
#include <stdio.h>

enum { MAX_IMAGES = 256 };

struct VirtualSwapchain {
    const Chain *chain;
    int gpu;
    VkFormat format;
    VkColorSpaceKHR color_space;
    VkExtent2D extent;
    VkPresentModeKHR mode;
    Screen *screen; /* NULL: images are free again as soon as they are presented */
    uint32_t count, turn;
    VkImage images[MAX_IMAGES];
    VkDeviceMemory memory[MAX_IMAGES];
    bool acquired[MAX_IMAGES];
};

static VkResult add_image(VirtualSwapchain *swapchain, const VkSwapchainCreateInfoKHR *asked) {
    const Functions *next = &swapchain->chain->next;
    VkDevice device = swapchain->chain->device;
    uint32_t at = swapchain->count++;
    VkImageCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
        .imageType = VK_IMAGE_TYPE_2D,
        .format = asked->imageFormat,
        .extent = {asked->imageExtent.width, asked->imageExtent.height, 1},
        .mipLevels = 1,
        .arrayLayers = asked->imageArrayLayers,
        .samples = VK_SAMPLE_COUNT_1_BIT,
        .tiling = VK_IMAGE_TILING_LINEAR,
        .usage = asked->imageUsage,
    };
    VkResult result = next->vkCreateImage(device, &info, NULL, &swapchain->images[at]);
    if (result != VK_SUCCESS) return result;
    VkMemoryRequirements needs;
    next->vkGetImageMemoryRequirements(device, swapchain->images[at], &needs);
    VkMemoryAllocateInfo memory = {.sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO,
                                   .allocationSize = needs.size};
    result = next->vkAllocateMemory(device, &memory, NULL, &swapchain->memory[at]);
    if (result != VK_SUCCESS) return result;
    return next->vkBindImageMemory(device, swapchain->images[at], swapchain->memory[at], 0);
}

VkResult virtual_create(const Chain *chain, const VkSwapchainCreateInfoKHR *info, VirtualSwapchain **out) {
    VirtualSwapchain *swapchain = allocate(1, sizeof *swapchain);
    swapchain->chain = chain;
    swapchain->gpu = gpu_of(chain->fake.gpu).index;
    swapchain->format = info->imageFormat;
    swapchain->color_space = info->imageColorSpace;
    swapchain->extent = info->imageExtent;
    swapchain->mode = info->presentMode;
    swapchain->screen = screen_create((VkSwapchainKHR)swapchain);
    int64_t count = setting_number(swapchain->gpu, "image_count", info->minImageCount);
    bool possible =
        count <= MAX_IMAGES && info->imageFormat && info->imageExtent.width && info->imageExtent.height;
    VkResult result = possible ? VK_SUCCESS : VK_ERROR_INITIALIZATION_FAILED;
    while (result == VK_SUCCESS && swapchain->count < count) result = add_image(swapchain, info);
    if (result == VK_SUCCESS)
        *out = swapchain;
    else
        virtual_destroy(swapchain);
    return result;
}

void virtual_retire(VirtualSwapchain *swapchain) {
    if (swapchain->screen) screen_retire(swapchain->screen);
}

void virtual_destroy(VirtualSwapchain *swapchain) {
    if (swapchain->screen) screen_destroy(swapchain->screen);
    const Chain *chain = swapchain->chain;
    /* Our own submissions may still use the program's semaphores, which it is about to destroy. */
    chain->next.vkQueueWaitIdle(chain->fake.real_queue);
    for (uint32_t i = 0; i < swapchain->count; i++) {
        chain->next.vkDestroyImage(chain->device, swapchain->images[i], NULL);
        chain->next.vkFreeMemory(chain->device, swapchain->memory[i], NULL);
    }
    free(swapchain);
}

VkResult virtual_images(const VirtualSwapchain *swapchain, uint32_t *count, VkImage *out) {
    return enumerate((const void *)swapchain->images, swapchain->count, sizeof(VkImage), count, out);
}

static bool pick_image(VirtualSwapchain *swapchain, uint32_t *index) {
    const Setting *order = setting(swapchain->gpu, "image_order");
    uint32_t turn = swapchain->turn++;
    uint32_t wanted = order ? (uint32_t)order->numbers[turn % order->count] : turn;
    for (uint32_t step = 0; step < swapchain->count; step++) {
        uint32_t candidate = (wanted + step) % swapchain->count;
        if (swapchain->acquired[candidate] ||
            (swapchain->screen && screen_holds(swapchain->screen, candidate)))
            continue;
        *index = candidate;
        return true;
    }
    return false;
}

VkResult virtual_acquire(VirtualSwapchain *swapchain, uint64_t timeout, VkSemaphore semaphore, VkFence fence,
                         uint32_t *index) {
    const Chain *chain = swapchain->chain;
    for (int64_t deadline = clock_now() + (int64_t)timeout; !pick_image(swapchain, index);) {
        if (!swapchain->screen || clock_now() >= deadline) return VK_NOT_READY;
        display_run_to_next_frame(deadline);
    }
    swapchain->acquired[*index] = true;
    VkSubmitInfo submit = {
        .sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
        .signalSemaphoreCount = semaphore ? 1 : 0,
        .pSignalSemaphores = &semaphore,
    };
    VkResult result = chain->next.vkQueueSubmit(chain->fake.real_queue, 1, &submit, fence);
    return result == VK_SUCCESS ? chain->next.vkQueueWaitIdle(chain->fake.real_queue) : result;
}

void virtual_release(VirtualSwapchain *swapchain, uint32_t index) {
    swapchain->acquired[index] = false;
}

/* A line of "format color_space width height row_pitch", then the rows. */
static void capture(const VirtualSwapchain *swapchain, uint32_t index) {
    const Chain *chain = swapchain->chain;
    VkImageSubresource first = {.aspectMask = VK_IMAGE_ASPECT_COLOR_BIT};
    VkSubresourceLayout layout;
    char path[PATH_MAX];
    void *pixels = NULL;
    FILE *file = channel_path("image", path, sizeof path) ? fopen(path, "wbe") : NULL;
    if (!file) return;
    chain->next.vkGetImageSubresourceLayout(chain->device, swapchain->images[index], &first, &layout);
    if (chain->next.vkMapMemory(chain->device, swapchain->memory[index], 0, VK_WHOLE_SIZE, 0, &pixels) >= 0) {
        (void)fprintf(file, "%d %d %u %u %u\n", swapchain->format, swapchain->color_space,
                      swapchain->extent.width, swapchain->extent.height, (unsigned)layout.rowPitch);
        (void)fwrite((char *)pixels + layout.offset, layout.rowPitch, swapchain->extent.height, file);
        chain->next.vkUnmapMemory(chain->device, swapchain->memory[index]);
    }
    (void)fclose(file);
}

void virtual_present(VirtualSwapchain *swapchain, const VkPresentInfoKHR *info, uint32_t at, VkFence fence) {
    const VkSwapchainPresentModeInfoEXT *modes =
        find_struct(info, VK_STRUCTURE_TYPE_SWAPCHAIN_PRESENT_MODE_INFO_EXT);
    uint32_t index = info->pImageIndices[at];
    const Chain *chain = swapchain->chain;
    if (fence) chain->next.vkQueueSubmit(chain->fake.real_queue, 0, NULL, fence);
    chain->next.vkQueueWaitIdle(chain->fake.real_queue);
    if (setting(swapchain->gpu, "capture")) capture(swapchain, index);
    virtual_release(swapchain, index);
    if (modes) swapchain->mode = modes->pPresentModes[at];
    if (swapchain->screen) screen_present(swapchain->screen, index, swapchain->mode, info, at);
}
