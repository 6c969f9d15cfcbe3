/* Devices and their queues. Every faked queue is an alias of one of the driver's, which can do everything. */
#include "host.h"

static uint32_t list_real_families(Gpu gpu, VkQueueFamilyProperties families[MAX_FAMILIES]) {
    uint32_t count = MAX_FAMILIES;
    gpu.next->vkGetPhysicalDeviceQueueFamilyProperties(gpu.real, &count, families);
    return count;
}

static uint32_t graphics_family(Gpu gpu) {
    VkQueueFamilyProperties families[MAX_FAMILIES];
    for (uint32_t i = 0, count = list_real_families(gpu, families); i < count; i++)
        if (families[i].queueFlags & VK_QUEUE_GRAPHICS_BIT) return i;
    return 0;
}

/* The setting has three numbers for each family: flags, count, and whether it presents. */
static uint32_t list_families(Gpu gpu, VkQueueFamilyProperties families[MAX_FAMILIES]) {
    const Setting *faked = setting(gpu, "queue_families");
    uint32_t count = list_real_families(gpu, families);
    if (!faked) return count;
    VkQueueFamilyProperties real = families[graphics_family(gpu)];
    count = 0;
    for (uint32_t at = 0; at < faked->count && count < MAX_FAMILIES; at += 3, count++) {
        families[count] = real;
        families[count].queueFlags = (VkQueueFlags)faked->numbers[at];
        families[count].queueCount = (uint32_t)faked->numbers[at + 1];
    }
    return count;
}

static void VKAPI_CALL fake_GetPhysicalDeviceQueueFamilyProperties(VkPhysicalDevice handle, uint32_t *count,
                                                                   VkQueueFamilyProperties *out) {
    VkQueueFamilyProperties families[MAX_FAMILIES];
    enumerate(families, list_families(gpu_of(handle), families), sizeof *out, count, out);
}

static void VKAPI_CALL fake_GetPhysicalDeviceQueueFamilyProperties2(VkPhysicalDevice handle, uint32_t *count,
                                                                    VkQueueFamilyProperties2 *out) {
    Gpu gpu = gpu_of(handle);
    if (!setting(gpu, "queue_families")) {
        gpu.next->vkGetPhysicalDeviceQueueFamilyProperties2(gpu.real, count, out);
        return;
    }
    VkQueueFamilyProperties families[MAX_FAMILIES];
    uint32_t total = list_families(gpu, families);
    if (!out || *count > total) *count = total;
    for (uint32_t i = 0; out && i < *count; i++) out[i].queueFamilyProperties = families[i];
}

static VkResult VKAPI_CALL fake_CreateDevice(VkPhysicalDevice handle, const VkDeviceCreateInfo *asked,
                                             const VkAllocationCallbacks *allocator, VkDevice *device) {
    Gpu gpu = gpu_of(handle);
    bool has_families = setting(gpu, "queue_families") != NULL;
    uint32_t graphics = graphics_family(gpu);
    VkDeviceCreateInfo info = *asked;
    VkDeviceQueueCreateInfo own = {.sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
                                   .queueFamilyIndex = graphics,
                                   .queueCount = 1,
                                   .pQueuePriorities = &(float){1}};
    if (has_families || info.queueCreateInfoCount == 0) {
        info.queueCreateInfoCount = 1;
        info.pQueueCreateInfos = &own;
    }
    VkResult result = create_device(gpu, &info, allocator, device);
    if (result != VK_SUCCESS) return result;
    Chain *chain = chain_of(&fake_layer, *device);
    chain->fake.has_families = has_families;
    chain->fake.real_family = info.pQueueCreateInfos[0].queueFamilyIndex;
    for (uint32_t i = 0; i < info.queueCreateInfoCount; i++)
        if (info.pQueueCreateInfos[i].queueFamilyIndex == graphics) chain->fake.real_family = graphics;
    vkp_lock_init(&chain->fake.queue_lock);
    chain->next.vkGetDeviceQueue(*device, chain->fake.real_family, 0, &chain->fake.real_queue);
    /* The loader does this only for what the program asks for. Layers below know a handle's device by it. */
    *(void **)chain->fake.real_queue = chain->key;
    return result;
}

static void VKAPI_CALL fake_DestroyDevice(VkDevice device, const VkAllocationCallbacks *allocator) {
    Chain *chain = chain_of(&fake_layer, device);
    chain->next.vkDestroyDevice(device, allocator);
    vkp_lock_end(&chain->fake.queue_lock);
    chain_remove(&fake_layer, chain);
}

static void VKAPI_CALL fake_GetDeviceQueue(VkDevice device, uint32_t family, uint32_t index, VkQueue *queue) {
    Chain *chain = chain_of(&fake_layer, device);
    if (!chain->fake.has_families) {
        chain->next.vkGetDeviceQueue(device, family, index, queue);
        return;
    }
    Alias *alias = &chain->fake.queues[family % MAX_FAMILIES][index % MAX_QUEUES];
    *alias = (Alias){chain->key, chain->fake.real_queue};
    *queue = (VkQueue)alias;
}

static void VKAPI_CALL fake_GetDeviceQueue2(VkDevice device, const VkDeviceQueueInfo2 *info, VkQueue *queue) {
    const Chain *chain = chain_of(&fake_layer, device);
    if (chain->fake.has_families)
        fake_GetDeviceQueue(device, info->queueFamilyIndex, info->queueIndex, queue);
    else
        chain->next.vkGetDeviceQueue2(device, info, queue);
}

/* Using a queue. The program's threads may each have their own, which are one to the driver, and we use it
 * too. */

static Chain *take_queue(VkQueue *queue) {
    Chain *chain = chain_of(&fake_layer, *queue);
    if (chain->fake.has_families) *queue = chain->fake.real_queue;
    vkp_lock_take(&chain->fake.queue_lock);
    return chain;
}

static VkResult give_queue(Chain *chain, VkResult result) {
    vkp_lock_give(&chain->fake.queue_lock);
    return result;
}

#define SUBMITTING(name, Info)                                                                               \
    static VkResult VKAPI_CALL fake_##name(VkQueue queue, uint32_t count, const Info *infos,                 \
                                           VkFence fence) {                                                  \
        Chain *chain = take_queue(&queue);                                                                   \
        return give_queue(chain, chain->next.vk##name(queue, count, infos, fence));                          \
    }

SUBMITTING(QueueSubmit, VkSubmitInfo)
SUBMITTING(QueueSubmit2, VkSubmitInfo2)
SUBMITTING(QueueBindSparse, VkBindSparseInfo)

static VkResult VKAPI_CALL fake_QueueWaitIdle(VkQueue queue) {
    Chain *chain = take_queue(&queue);
    return give_queue(chain, chain->next.vkQueueWaitIdle(queue));
}

static VkResult VKAPI_CALL fake_DeviceWaitIdle(VkDevice device) {
    Chain *chain = chain_of(&fake_layer, device);
    vkp_lock_take(&chain->fake.queue_lock);
    return give_queue(chain, chain->next.vkDeviceWaitIdle(device));
}

#define LABELLING(name)                                                                                      \
    static void VKAPI_CALL fake_##name(VkQueue queue, const VkDebugUtilsLabelEXT *label) {                   \
        Chain *chain = take_queue(&queue);                                                                   \
        chain->next.vk##name(queue, label);                                                                  \
        give_queue(chain, VK_SUCCESS);                                                                       \
    }

LABELLING(QueueBeginDebugUtilsLabelEXT)
LABELLING(QueueInsertDebugUtilsLabelEXT)

static void VKAPI_CALL fake_QueueEndDebugUtilsLabelEXT(VkQueue queue) {
    Chain *chain = take_queue(&queue);
    chain->next.vkQueueEndDebugUtilsLabelEXT(queue);
    give_queue(chain, VK_SUCCESS);
}

VkResult submit_own(Chain *chain, const VkSubmitInfo *submit, VkFence fence) {
    return fake_QueueSubmit(chain->fake.real_queue, submit ? 1 : 0, submit, fence);
}

VkResult await_own(Chain *chain) {
    return fake_QueueWaitIdle(chain->fake.real_queue);
}

VkResult present_real(Chain *chain, VkQueue queue, const VkPresentInfoKHR *info) {
    take_queue(&queue);
    return give_queue(chain, chain->next.vkQueuePresentKHR(queue, info));
}

/* Naming a family */

static VkResult VKAPI_CALL fake_CreateCommandPool(VkDevice device, const VkCommandPoolCreateInfo *asked,
                                                  const VkAllocationCallbacks *allocator,
                                                  VkCommandPool *pool) {
    const Chain *chain = chain_of(&fake_layer, device);
    VkCommandPoolCreateInfo info = *asked;
    if (chain->fake.has_families) info.queueFamilyIndex = chain->fake.real_family;
    return chain->next.vkCreateCommandPool(device, &info, allocator, pool);
}

#define UNSHARED(Type)                                                                                       \
    static VkResult VKAPI_CALL fake_Create##Type(VkDevice device, const Vk##Type##CreateInfo *asked,         \
                                                 const VkAllocationCallbacks *allocator, Vk##Type *handle) { \
        const Chain *chain = chain_of(&fake_layer, device);                                                  \
        Vk##Type##CreateInfo info = *asked;                                                                  \
        if (chain->fake.has_families) info.sharingMode = VK_SHARING_MODE_EXCLUSIVE;                          \
        return chain->next.vkCreate##Type(device, &info, allocator, handle);                                 \
    }

UNSHARED(Buffer)
UNSHARED(Image)

/* The driver would take our handles for pointers of its own. */
static VkResult VKAPI_CALL fake_SetDebugUtilsObjectNameEXT(VkDevice device,
                                                           const VkDebugUtilsObjectNameInfoEXT *info) {
    if (info->objectType == VK_OBJECT_TYPE_QUEUE || info->objectType == VK_OBJECT_TYPE_SWAPCHAIN_KHR)
        return VK_SUCCESS;
    return chain_of(&fake_layer, device)->next.vkSetDebugUtilsObjectNameEXT(device, info);
}

const Hook FAKE_QUEUES[] = {
    HOOK(fake, GetPhysicalDeviceQueueFamilyProperties),
    HOOK(fake, GetPhysicalDeviceQueueFamilyProperties2),
    HOOK(fake, CreateDevice),
    HOOK(fake, DestroyDevice),
    HOOK(fake, GetDeviceQueue),
    HOOK(fake, GetDeviceQueue2),
    HOOK(fake, QueueSubmit),
    HOOK(fake, QueueSubmit2),
    HOOK(fake, QueueBindSparse),
    HOOK(fake, QueueWaitIdle),
    HOOK(fake, DeviceWaitIdle),
    HOOK(fake, QueueBeginDebugUtilsLabelEXT),
    HOOK(fake, QueueInsertDebugUtilsLabelEXT),
    HOOK(fake, QueueEndDebugUtilsLabelEXT),
    HOOK(fake, CreateCommandPool),
    HOOK(fake, CreateBuffer),
    HOOK(fake, CreateImage),
    HOOK(fake, SetDebugUtilsObjectNameEXT),
    {0},
};
