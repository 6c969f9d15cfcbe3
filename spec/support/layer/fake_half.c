/* The fake half: the shared layer, with the hooks that only specs need in front of its own. */
#include "test_layer.h"
#include <limits.h>

static pthread_mutex_t mutex = PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP;
static VkResult next_result;

void lock_layer(void) {
    pthread_mutex_lock(&mutex);
}

void unlock_layer(void) {
    pthread_mutex_unlock(&mutex);
}

void fake_next_swapchain_result(VkResult result) {
    next_result = result;
}

static VkResult fake_CreateSwapchainKHR(VkDevice device, const VkSwapchainCreateInfoKHR *info,
                                        const VkAllocationCallbacks *allocator, VkSwapchainKHR *handle) {
    const Chain *chain = chain_of(&fake_layer, device);
    if (next_result != VK_SUCCESS) {
        swapchain_retire(swapchain_of(chain, info->oldSwapchain));
        return next_result;
    }
    display_begin_swapchain();
    VkResult result = SHARED(vkCreateSwapchainKHR)(device, info, allocator, handle);
    if (result == VK_SUCCESS && info->oldSwapchain && setting(chain->fake.gpu, "spoils_replacements"))
        swapchain_of(chain, *handle)->injected = VK_SUBOPTIMAL_KHR;
    return result;
}

static VkResult fake_AcquireNextImageKHR(VkDevice device, VkSwapchainKHR handle, uint64_t timeout,
                                         VkSemaphore semaphore, VkFence fence, uint32_t *index) {
    const Swapchain *swapchain = swapchain_of(chain_of(&fake_layer, device), handle);
    VkResult result = SHARED(vkAcquireNextImageKHR)(device, handle, timeout, semaphore, fence, index);
    return result == VK_SUCCESS && swapchain ? swapchain->injected : result;
}

/* A line of "format color_space width height row_pitch", then the rows. */
static void capture(const Swapchain *swapchain, uint32_t index) {
    const Chain *chain = swapchain->chain;
    VkImageSubresource first = {.aspectMask = VK_IMAGE_ASPECT_COLOR_BIT};
    VkSubresourceLayout layout;
    char path[PATH_MAX];
    void *pixels = NULL;
    FILE *file = channel_path("image", path, sizeof path) ? fopen(path, "wbe") : NULL;
    if (!file) return;
    chain->next.vkGetImageSubresourceLayout(chain->device, swapchain->images[index], &first, &layout);
    if (chain->next.vkMapMemory(chain->device, swapchain->memory[index], 0, VK_WHOLE_SIZE, 0, &pixels) >= 0) {
        (void)fprintf(file, "%d %d %u %u %u\n", swapchain->info.imageFormat, swapchain->info.imageColorSpace,
                      swapchain->info.imageExtent.width, swapchain->info.imageExtent.height,
                      (unsigned)layout.rowPitch);
        (void)fwrite((char *)pixels + layout.offset, layout.rowPitch, swapchain->info.imageExtent.height,
                     file);
        chain->next.vkUnmapMemory(chain->device, swapchain->memory[index]);
    }
    (void)fclose(file);
}

void on_image_presented(Swapchain *swapchain, uint32_t index) {
    if (setting(swapchain->chain->fake.gpu, "capture")) capture(swapchain, index);
}

static const Hook MORE_SWAPCHAINS[] = {HOOK(fake, CreateSwapchainKHR), HOOK(fake, AcquireNextImageKHR), {0}};
static const Hook *const HOOKS[] = {MORE_GPUS,       MORE_FEATURES, MORE_MEMORY,
                                    MORE_SWAPCHAINS, MORE_DISPLAY,  NULL};

Layer fake_layer = {.hooks = HOOKS, .more = FAKE_HOOKS};
