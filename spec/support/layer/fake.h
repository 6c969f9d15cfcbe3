/* The fake half: makes the driver look like another. */
#ifndef TEST_LAYER_FAKE_H
#define TEST_LAYER_FAKE_H

#include "chain.h"
#include "display.h"

typedef struct {
    VkPhysicalDevice real;
    int index; /* selects the GPU's own settings */
    const Functions *next;
} Gpu;

Gpu gpu_of(VkPhysicalDevice handle);
/* Whether it is the layer that provides this device extension. */
bool fakes_extension(Gpu gpu, const char *name);
VkQueue real_queue(const Chain *chain, VkQueue queue);
VkResult fake_capabilities(Gpu gpu, VkSurfaceKHR surface, VkSurfaceCapabilitiesKHR *out);
/* Whether the real surface allows this swapchain. */
bool driver_allows(Gpu gpu, const VkSwapchainCreateInfoKHR *info);
void fake_next_swapchain_result(VkResult result);

/* virtual_swapchain.c: ordinary images that stand in for a swapchain. Nothing reaches the screen. */

typedef struct VirtualSwapchain VirtualSwapchain;

VkResult virtual_create(const Chain *chain, const VkSwapchainCreateInfoKHR *info, VirtualSwapchain **out);
void virtual_destroy(VirtualSwapchain *swapchain);
VkResult virtual_images(const VirtualSwapchain *swapchain, uint32_t *count, VkImage *out);
VkResult virtual_acquire(VirtualSwapchain *swapchain, uint64_t timeout, VkSemaphore semaphore, VkFence fence,
                         uint32_t *index);
void virtual_release(VirtualSwapchain *swapchain, uint32_t index);
void virtual_present(VirtualSwapchain *swapchain, const VkPresentInfoKHR *info, uint32_t at, VkFence fence);
void virtual_retire(VirtualSwapchain *swapchain);

extern const Hook FAKE_GPU[], FAKE_FEATURES[], FAKE_QUEUES[], FAKE_MEMORY_HOOKS[], FAKE_SURFACE[],
    FAKE_SWAPCHAINS[];

/* Named in fake.json.in. */
EXPORT VkResult fake_negotiate(VkNegotiateLayerInterface *interface);

#endif
