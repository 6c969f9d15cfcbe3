/* Which GPUs there are, and more of what they say of themselves. Each is an alias of the first real one. */
#include "test_layer.h"
#include <dlfcn.h>

enum { MAX_GPUS = 16 };

typedef struct {
    int count; /* negative: the driver's own GPUs */
    Alias aliases[MAX_GPUS];
    bool enumerates_portability;
} Gpus;

Gpu gpu_of(VkPhysicalDevice handle) {
    const Chain *chain = chain_of(&fake_layer, handle);
    const Gpus *gpus = chain->host;
    for (int i = 0; i < gpus->count; i++)
        if ((const void *)handle == &gpus->aliases[i])
            return (Gpu){gpus->aliases[i].real, i, &spec_settings, &chain->next};
    return (Gpu){handle, 0, &spec_settings, &chain->next};
}

static void keep_loaded(const char *library) {
    dlopen(library, RTLD_LAZY | RTLD_NOLOAD | RTLD_NODELETE);
}

static VkResult fake_CreateInstance(const VkInstanceCreateInfo *info, const VkAllocationCallbacks *allocator,
                                    VkInstance *instance) {
    VkResult result = chain_create_instance(&fake_layer, info, allocator, instance);
    if (result != VK_SUCCESS) return result;
    /* LeakSanitizer can excuse a library's leaks only while it is loaded: see leaks.supp. */
    keep_loaded("libVkLayer_khronos_validation.so");
    /* Loading the driver anew for each instance would take most of the suite's time. */
    if (setting(ANY_GPU, "keep_loaded")) keep_loaded("libvulkan_lvp.so");
    /* Validation lists the GPUs once, now. */
    Gpus *gpus = chain_of(&fake_layer, *instance)->host = allocate(1, sizeof *gpus);
    int64_t count = setting_number(ANY_GPU, "gpus", -1);
    gpus->count = count < MAX_GPUS ? (int)count : MAX_GPUS;
    gpus->enumerates_portability = info->flags & VK_INSTANCE_CREATE_ENUMERATE_PORTABILITY_BIT_KHR;
    return result;
}

static void fake_DestroyInstance(VkInstance instance, const VkAllocationCallbacks *allocator) {
    Chain *chain = chain_of(&fake_layer, instance);
    chain->next.vkDestroyInstance(instance, allocator);
    free(chain->host);
    chain_remove(&fake_layer, chain);
}

static VkResult fake_EnumeratePhysicalDevices(VkInstance instance, uint32_t *count, VkPhysicalDevice *out) {
    Chain *chain = chain_of(&fake_layer, instance);
    Gpus *gpus = chain->host;
    if (gpus->count < 0) return chain->next.vkEnumeratePhysicalDevices(instance, count, out);
    VkPhysicalDevice real = NULL, listed[MAX_GPUS];
    uint32_t one = 1, total = 0;
    VkResult result = chain->next.vkEnumeratePhysicalDevices(instance, &one, &real);
    if (result < 0) return result;
    for (int i = 0; real && i < gpus->count; i++) {
        gpus->aliases[i] = (Alias){chain->key, real};
        if (gpus->enumerates_portability ||
            !setting((Gpu){.index = i, .settings = &spec_settings}, "portability"))
            listed[total++] = (VkPhysicalDevice)&gpus->aliases[i];
    }
    return enumerate((const void *)listed, total, sizeof(VkPhysicalDevice), count, out);
}

static void disguise(Gpu gpu, VkPhysicalDeviceProperties *properties) {
    properties->driverVersion = (uint32_t)setting_number(gpu, "driver_version", properties->driverVersion);
    properties->vendorID = (uint32_t)setting_number(gpu, "vendor", properties->vendorID);
    properties->apiVersion = (uint32_t)setting_number(gpu, "api_version", properties->apiVersion);
    uint32_t *side = &properties->limits.maxImageDimension2D,
             *allocations = &properties->limits.maxMemoryAllocationCount;
    *side = (uint32_t)setting_number(gpu, "max_image_dimension", *side);
    *allocations = (uint32_t)setting_number(gpu, "max_allocations", *allocations);
}

static void fake_GetPhysicalDeviceProperties(VkPhysicalDevice handle, VkPhysicalDeviceProperties *out) {
    SHARED(vkGetPhysicalDeviceProperties)(handle, out);
    disguise(gpu_of(handle), out);
}

static void disguise_driver(Gpu gpu, VkDriverId *id, char *name, char *info) {
    const Setting *faked_name = setting(gpu, "driver_name"), *faked_info = setting(gpu, "driver_info");
    *id = (VkDriverId)setting_number(gpu, "driver_id", *id);
    if (faked_name) (void)snprintf(name, VK_MAX_DRIVER_NAME_SIZE, "%s", faked_name->words[0]);
    if (faked_info) (void)snprintf(info, VK_MAX_DRIVER_INFO_SIZE, "%s", faked_info->words[0]);
}

static void fake_GetPhysicalDeviceProperties2(VkPhysicalDevice handle, VkPhysicalDeviceProperties2 *out) {
    Gpu gpu = gpu_of(handle);
    SHARED(vkGetPhysicalDeviceProperties2)(handle, out);
    disguise(gpu, &out->properties);
    VkPhysicalDeviceDriverProperties *driver =
        find_struct(out, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DRIVER_PROPERTIES);
    VkPhysicalDeviceVulkan12Properties *core =
        find_struct(out, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_2_PROPERTIES);
    if (driver) disguise_driver(gpu, &driver->driverID, driver->driverName, driver->driverInfo);
    if (core) disguise_driver(gpu, &core->driverID, core->driverName, core->driverInfo);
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

const Hook MORE_GPUS[] = {
    HOOK(fake, CreateInstance),
    HOOK(fake, DestroyInstance),
    HOOK(fake, EnumeratePhysicalDevices),
    HOOK(fake, GetPhysicalDeviceProperties),
    HOOK(fake, GetPhysicalDeviceProperties2),
    HOOK(fake, GetPhysicalDeviceToolProperties),
    HOOK(fake, GetPhysicalDeviceExternalBufferProperties),
    HOOK(fake, GetPhysicalDeviceExternalFenceProperties),
    HOOK(fake, GetPhysicalDeviceExternalSemaphoreProperties),
    {0},
};
