/* Devices and their queues. Every faked queue is an alias of the driver's first. */
#include "fake.h"

/* The setting has three numbers for each family: flags, count, and whether it presents. */
static uint32_t list_families(Gpu gpu, VkQueueFamilyProperties families[MAX_FAMILIES]) {
    const Setting *faked = setting(gpu.index, "queue_families");
    uint32_t count = MAX_FAMILIES;
    gpu.next->vkGetPhysicalDeviceQueueFamilyProperties(gpu.real, &count, families);
    if (!faked) return count;
    count = 0;
    for (uint32_t at = 0; at < faked->count && count < MAX_FAMILIES; at += 3, count++) {
        families[count] = families[0];
        families[count].queueFlags = (VkQueueFlags)faked->numbers[at];
        families[count].queueCount = (uint32_t)faked->numbers[at + 1];
    }
    return count;
}

static void fake_GetPhysicalDeviceQueueFamilyProperties(VkPhysicalDevice handle, uint32_t *count,
                                                        VkQueueFamilyProperties *out) {
    VkQueueFamilyProperties families[MAX_FAMILIES];
    enumerate(families, list_families(gpu_of(handle), families), sizeof *out, count, out);
}

static void fake_GetPhysicalDeviceQueueFamilyProperties2(VkPhysicalDevice handle, uint32_t *count,
                                                         VkQueueFamilyProperties2 *out) {
    VkQueueFamilyProperties families[MAX_FAMILIES];
    uint32_t total = list_families(gpu_of(handle), families);
    if (!out || *count > total) *count = total;
    for (uint32_t i = 0; out && i < *count; i++) out[i].queueFamilyProperties = families[i];
}

static bool enables_faked(Gpu gpu, const VkDeviceCreateInfo *info, const char *extension) {
    return fakes_extension(gpu, extension) &&
           has_name(info->ppEnabledExtensionNames, info->enabledExtensionCount, extension);
}

/* A driver refuses a feature that it knows of and lacks. Each of these structs has one. */
static void set_faked_features(const VkDeviceCreateInfo *info, VkBool32 value) {
    static const VkStructureType TYPES[] = {VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PRESENT_ID_FEATURES_KHR,
                                            VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PRESENT_WAIT_FEATURES_KHR};
    for (size_t i = 0; i < COUNT(TYPES); i++) {
        VkBaseOutStructure *features = find_struct(info, TYPES[i]);
        if (features) *(VkBool32 *)(features + 1) = value;
    }
}

/* The loader itself keeps from the driver the extensions that it lacks. */
static VkResult fake_CreateDevice(VkPhysicalDevice handle, const VkDeviceCreateInfo *asked,
                                  const VkAllocationCallbacks *allocator, VkDevice *device) {
    Gpu gpu = gpu_of(handle);
    bool has_families = setting(gpu.index, "queue_families");
    VkDeviceCreateInfo info = *asked;
    VkDeviceQueueCreateInfo queue = asked->pQueueCreateInfos[0];
    if (has_families) {
        queue.queueFamilyIndex = 0;
        queue.queueCount = info.queueCreateInfoCount = 1;
        info.pQueueCreateInfos = &queue;
    }
    set_faked_features(asked, VK_FALSE);
    VkResult result = chain_create_device(&fake_half, gpu.real, &info, allocator, device);
    set_faked_features(asked, VK_TRUE);
    if (result != VK_SUCCESS) return result;
    Chain *chain = chain_of(&fake_half, *device);
    chain->fake.gpu = handle;
    chain->fake.has_families = has_families;
    chain->fake.has_hdr_metadata = enables_faked(gpu, asked, VK_EXT_HDR_METADATA_EXTENSION_NAME);
    chain->fake.has_maintenance1 = enables_faked(gpu, asked, VK_EXT_SWAPCHAIN_MAINTENANCE_1_EXTENSION_NAME);
    chain->next.vkGetDeviceQueue(*device, queue.queueFamilyIndex, 0, &chain->fake.real_queue);
    return result;
}

static void fake_DestroyDevice(VkDevice device, const VkAllocationCallbacks *allocator) {
    Chain *chain = chain_of(&fake_half, device);
    chain->next.vkDestroyDevice(device, allocator);
    chain_remove(&fake_half, chain);
}

static void fake_GetDeviceQueue(VkDevice device, uint32_t family, uint32_t index, VkQueue *queue) {
    Chain *chain = chain_of(&fake_half, device);
    if (!chain->fake.has_families) {
        chain->next.vkGetDeviceQueue(device, family, index, queue);
        return;
    }
    Alias *alias = &chain->fake.queues[family % MAX_FAMILIES][index % MAX_QUEUES];
    *alias = (Alias){chain->key, chain->fake.real_queue};
    *queue = (VkQueue)alias;
}

VkQueue real_queue(const Chain *chain, VkQueue queue) {
    return chain->fake.has_families ? ((const Alias *)queue)->real : queue;
}

static VkResult fake_QueueSubmit(VkQueue queue, uint32_t count, const VkSubmitInfo *submits, VkFence fence) {
    const Chain *chain = chain_of(&fake_half, queue);
    return chain->next.vkQueueSubmit(real_queue(chain, queue), count, submits, fence);
}

static VkResult fake_QueueSubmit2(VkQueue queue, uint32_t count, const VkSubmitInfo2 *submits,
                                  VkFence fence) {
    const Chain *chain = chain_of(&fake_half, queue);
    return chain->next.vkQueueSubmit2(real_queue(chain, queue), count, submits, fence);
}

static VkResult fake_QueueWaitIdle(VkQueue queue) {
    const Chain *chain = chain_of(&fake_half, queue);
    return chain->next.vkQueueWaitIdle(real_queue(chain, queue));
}

static VkResult fake_CreateCommandPool(VkDevice device, const VkCommandPoolCreateInfo *asked,
                                       const VkAllocationCallbacks *allocator, VkCommandPool *pool) {
    const Chain *chain = chain_of(&fake_half, device);
    VkCommandPoolCreateInfo info = *asked;
    if (chain->fake.has_families) info.queueFamilyIndex = 0;
    return chain->next.vkCreateCommandPool(device, &info, allocator, pool);
}

const Hook FAKE_QUEUES[] = {
    HOOK(fake, GetPhysicalDeviceQueueFamilyProperties),
    HOOK(fake, GetPhysicalDeviceQueueFamilyProperties2),
    HOOK(fake, CreateDevice),
    HOOK(fake, DestroyDevice),
    HOOK(fake, GetDeviceQueue),
    HOOK(fake, QueueSubmit),
    HOOK(fake, QueueSubmit2),
    HOOK(fake, QueueWaitIdle),
    HOOK(fake, CreateCommandPool),
    {0},
};
