/* Which GPUs there are, and what they call themselves. Each faked GPU is an alias of the first real one. */
#include "fake.h"
#include <dlfcn.h>

Gpu gpu_of(VkPhysicalDevice handle) {
    const Chain *chain = chain_of(&fake_half, handle);
    for (int i = 0; i < chain->fake.gpu_count; i++)
        if ((const void *)handle == &chain->fake.gpus[i])
            return (Gpu){chain->fake.gpus[i].real, i, &chain->next};
    return (Gpu){handle, 0, &chain->next};
}

bool fakes_extension(Gpu gpu, const char *name) {
    return setting_has(gpu.index, "extensions", name);
}

static void keep_loaded(const char *library) {
    dlopen(library, RTLD_LAZY | RTLD_NOLOAD | RTLD_NODELETE);
}

static VkResult fake_CreateInstance(const VkInstanceCreateInfo *info, const VkAllocationCallbacks *allocator,
                                    VkInstance *instance) {
    VkResult result = chain_create_instance(&fake_half, info, allocator, instance);
    if (result != VK_SUCCESS) return result;
    /* LeakSanitizer can excuse a library's leaks only while it is loaded: see leaks.supp. */
    keep_loaded("libVkLayer_khronos_validation.so");
    /* Loading the driver anew for each instance would take most of the suite's time. */
    if (setting(ANY_GPU, "keep_loaded")) keep_loaded("libvulkan_lvp.so");
    /* Validation lists the GPUs once, now. */
    Chain *chain = chain_of(&fake_half, *instance);
    int64_t count = setting_number(ANY_GPU, "gpus", -1);
    chain->fake.gpu_count = count < MAX_GPUS ? (int)count : MAX_GPUS;
    chain->fake.enumerates_portability = info->flags & VK_INSTANCE_CREATE_ENUMERATE_PORTABILITY_BIT_KHR;
    return result;
}

static void fake_DestroyInstance(VkInstance instance, const VkAllocationCallbacks *allocator) {
    Chain *chain = chain_of(&fake_half, instance);
    chain->next.vkDestroyInstance(instance, allocator);
    chain_remove(&fake_half, chain);
}

static VkResult fake_EnumeratePhysicalDevices(VkInstance instance, uint32_t *count, VkPhysicalDevice *out) {
    Chain *chain = chain_of(&fake_half, instance);
    if (chain->fake.gpu_count < 0) return chain->next.vkEnumeratePhysicalDevices(instance, count, out);
    VkPhysicalDevice real = NULL, listed[MAX_GPUS];
    uint32_t one = 1, total = 0;
    VkResult result = chain->next.vkEnumeratePhysicalDevices(instance, &one, &real);
    if (result < 0) return result;
    for (int i = 0; real && i < chain->fake.gpu_count; i++) {
        chain->fake.gpus[i] = (Alias){chain->key, real};
        if (chain->fake.enumerates_portability || !setting(i, "portability"))
            listed[total++] = (VkPhysicalDevice)&chain->fake.gpus[i];
    }
    return enumerate((const void *)listed, total, sizeof(VkPhysicalDevice), count, out);
}

static VkResult fake_EnumerateDeviceExtensionProperties(VkPhysicalDevice handle, const char *layer,
                                                        uint32_t *count, VkExtensionProperties *out) {
    Gpu gpu = gpu_of(handle);
    const Setting *hidden = setting(gpu.index, "without_extensions"),
                  *added = setting(gpu.index, "extensions");
    if (layer || (!hidden && !added))
        return gpu.next->vkEnumerateDeviceExtensionProperties(gpu.real, layer, count, out);
    VkExtensionProperties real[512];
    uint32_t real_count = COUNT(real);
    VkResult result = gpu.next->vkEnumerateDeviceExtensionProperties(gpu.real, NULL, &real_count, real);
    return result < 0 ? result : enumerate_extensions(real, real_count, hidden, added, count, out);
}

static void disguise(Gpu gpu, VkPhysicalDeviceProperties *properties) {
    const Setting *name = setting(gpu.index, "name");
    if (name) {
        for (uint32_t i = 0; i < sizeof properties->deviceName - 1; i++)
            properties->deviceName[i] = (char)(i < name->count ? name->numbers[i] : 0);
    }
    properties->deviceType = (VkPhysicalDeviceType)setting_number(gpu.index, "type", properties->deviceType);
    properties->vendorID = (uint32_t)setting_number(gpu.index, "vendor", properties->vendorID);
    properties->apiVersion = (uint32_t)setting_number(gpu.index, "api_version", properties->apiVersion);
    uint32_t *side = &properties->limits.maxImageDimension2D,
             *allocations = &properties->limits.maxMemoryAllocationCount;
    *side = (uint32_t)setting_number(gpu.index, "max_image_dimension", *side);
    *allocations = (uint32_t)setting_number(gpu.index, "max_allocations", *allocations);
}

static void fake_GetPhysicalDeviceProperties(VkPhysicalDevice handle, VkPhysicalDeviceProperties *out) {
    Gpu gpu = gpu_of(handle);
    gpu.next->vkGetPhysicalDeviceProperties(gpu.real, out);
    disguise(gpu, out);
}

static void fake_GetPhysicalDeviceProperties2(VkPhysicalDevice handle, VkPhysicalDeviceProperties2 *out) {
    Gpu gpu = gpu_of(handle);
    gpu.next->vkGetPhysicalDeviceProperties2(gpu.real, out);
    disguise(gpu, &out->properties);
}

/* The driver must never be given an alias, so questions that are not faked are hooked too. */
static VkResult fake_GetPhysicalDeviceToolProperties(VkPhysicalDevice handle, uint32_t *count,
                                                     VkPhysicalDeviceToolProperties *out) {
    Gpu gpu = gpu_of(handle);
    return gpu.next->vkGetPhysicalDeviceToolProperties(gpu.real, count, out);
}

#define PASS_ON(name)                                                                                        \
    static void fake_##name(VkPhysicalDevice handle, const void *info, void *out) {                          \
        Gpu gpu = gpu_of(handle);                                                                            \
        gpu.next->vk##name(gpu.real, info, out);                                                             \
    }

PASS_ON(GetPhysicalDeviceExternalBufferProperties)
PASS_ON(GetPhysicalDeviceExternalFenceProperties)
PASS_ON(GetPhysicalDeviceExternalSemaphoreProperties)

const Hook FAKE_GPU[] = {
    HOOK(fake, CreateInstance),
    HOOK(fake, DestroyInstance),
    HOOK(fake, EnumeratePhysicalDevices),
    HOOK(fake, EnumerateDeviceExtensionProperties),
    HOOK(fake, GetPhysicalDeviceProperties),
    HOOK(fake, GetPhysicalDeviceProperties2),
    HOOK(fake, GetPhysicalDeviceToolProperties),
    HOOK(fake, GetPhysicalDeviceExternalBufferProperties),
    HOOK(fake, GetPhysicalDeviceExternalFenceProperties),
    HOOK(fake, GetPhysicalDeviceExternalSemaphoreProperties),
    {0},
};
