/* The machine's parts: its GPU, queues, surfaces and swapchains. */
#ifndef VKP_LAYER_FAKE_H
#define VKP_LAYER_FAKE_H

#include "chain.h"
#include "display.h"

extern Layer fake_layer;
extern const Hook FAKE_GPU[], FAKE_QUEUES[], FAKE_BARRIERS[], FAKE_SURFACE[], FAKE_SWAPCHAINS[];
extern const Hook *const FAKE_HOOKS[];

/* Named in the layer's manifest. */
EXPORT VkResult VKAPI_CALL fake_negotiate(VkNegotiateLayerInterface *interface);

/* gpu.c */

/* Whether it is the layer that provides this device extension. */
bool fakes_extension(Gpu gpu, const char *name);
/* Creates the device, hiding from the driver the features that the layer provides. */
VkResult create_device(Gpu gpu, const VkDeviceCreateInfo *info, const VkAllocationCallbacks *allocator,
                       VkDevice *device);
/* Whether the function belongs to a faked extension that the device has enabled. */
bool provides_function(const Chain *chain, const char *name);

/* queues.c: the layer's own use of the real queue */

VkResult submit_own(Chain *chain, const VkSubmitInfo *submit, VkFence fence);
VkResult await_own(Chain *chain);
VkResult present_real(Chain *chain, VkQueue queue, const VkPresentInfoKHR *info);

/* surface.c */

bool family_presents(const Setting *families, uint32_t family);
VkResult fake_capabilities(Gpu gpu, VkSurfaceKHR surface, VkSurfaceCapabilitiesKHR *out);
/* Whether the real surface allows this swapchain. */
bool driver_allows(Gpu gpu, const VkSwapchainCreateInfoKHR *info);
bool driver_has_format(Gpu gpu, VkSurfaceKHR surface, VkSurfaceFormatKHR format);
bool driver_has_mode(Gpu gpu, VkSurfaceKHR surface, VkPresentModeKHR mode);

/* swapchain.c. A virtual swapchain is made of ordinary images, which virtual_swapchain.c looks after. */

enum { MAX_IMAGES = 256 };

typedef struct Swapchain {
    struct Swapchain *next;
    Chain *chain;
    VkSwapchainKHR handle;
    VkSwapchainCreateInfoKHR info; /* without what it points to; presentMode follows the presents */
    bool is_virtual, is_retired;
    VkExtent2D surface_extent; /* when it was made */
    VkResult injected;         /* a fault that lasts */
    uint32_t ignored;          /* acquires since then */
    struct Mirror *mirror;
    Screen *screen; /* NULL: images are free again as soon as they are presented */
    uint32_t count, turn;
    VkImage images[MAX_IMAGES];
    VkDeviceMemory memory[MAX_IMAGES];
    bool acquired[MAX_IMAGES];
} Swapchain;

Swapchain *swapchain_of(const Chain *chain, VkSwapchainKHR handle);
/* It may be NULL. A creation that fails retires the old swapchain too. */
void swapchain_retire(Swapchain *swapchain);

/* virtual_swapchain.c */

/* Takes the first type of memory that has these properties. */
VkResult allocate_memory(const Chain *chain, VkMemoryRequirements needs, VkMemoryPropertyFlags wanted,
                         VkDeviceMemory *memory);
VkResult virtual_create(Swapchain *swapchain, const VkSwapchainCreateInfoKHR *info);
void virtual_destroy(Swapchain *swapchain);
VkResult virtual_acquire(Swapchain *swapchain, uint64_t timeout, VkSemaphore semaphore, VkFence fence,
                         uint32_t *index);
void virtual_present(Swapchain *swapchain, const VkPresentInfoKHR *info, uint32_t at, VkFence fence);

#endif
