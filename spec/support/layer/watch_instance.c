/* Instances, the questions asked before there is one, and validation's messages. */
#include "watch.h"
#include <dlfcn.h>

VkResult watch_version(const VkEnumerateInstanceVersionChain *chain, uint32_t *version) {
    Call call;
    if (call_begin(&call, "vkEnumerateInstanceVersion", NULL)) {
        call.result = chain->pfnNextLayer(chain->pNextLink, version);
        *version = (uint32_t)setting_number(ANY_GPU, "loader_version", *version);
    }
    return call_end(&call);
}

VkResult watch_layers(const VkEnumerateInstanceLayerPropertiesChain *chain, uint32_t *count,
                      VkLayerProperties *out) {
    Call call;
    if (call_begin_on(&call, "vkEnumerateInstanceLayerProperties", NULL, 0, out))
        call.result = chain->pfnNextLayer(chain->pNextLink, count, out);
    return call_end_list(&call, count);
}

static VkResult list_extensions(const VkEnumerateInstanceExtensionPropertiesChain *chain, const char *layer,
                                uint32_t *count, VkExtensionProperties *out) {
    const Setting *hidden = setting(ANY_GPU, "without_instance_extensions");
    const Setting *added = layer ? NULL : setting(ANY_GPU, "instance_extensions");
    if (!hidden && !added) return chain->pfnNextLayer(chain->pNextLink, layer, count, out);
    VkExtensionProperties real[128];
    uint32_t real_count = COUNT(real);
    VkResult result = chain->pfnNextLayer(chain->pNextLink, layer, &real_count, real);
    return result < 0 ? result : enumerate_extensions(real, real_count, hidden, added, count, out);
}

VkResult watch_extensions(const VkEnumerateInstanceExtensionPropertiesChain *chain, const char *layer,
                          uint32_t *count, VkExtensionProperties *out) {
    Call call;
    if (call_begin_on(&call, "vkEnumerateInstanceExtensionProperties", NULL, 0, out))
        call.result = list_extensions(chain, layer, count, out);
    return call_end_list(&call, count);
}

static VkBool32 on_message(VkDebugUtilsMessageSeverityFlagBitsEXT severity,
                           VkDebugUtilsMessageTypeFlagsEXT types,
                           const VkDebugUtilsMessengerCallbackDataEXT *data, void *user) {
    (void)severity, (void)types, (void)user;
    if (!is_about_live_resizing(data->pMessageIdName)) report(data->pMessageIdName, data->pMessage);
    return VK_FALSE;
}

static const VkDebugUtilsMessengerCreateInfoEXT MESSENGER = {
    .sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT,
    .messageSeverity =
        VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT | VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT,
    .messageType =
        VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT | VK_DEBUG_UTILS_MESSAGE_TYPE_PERFORMANCE_BIT_EXT,
    .pfnUserCallback = on_message,
};

/* A messenger of our own hears every message, whether or not the program listens. The one in the create info
 * covers creation and destruction. */
static VkResult create_with_messenger(const VkInstanceCreateInfo *asked,
                                      const VkAllocationCallbacks *allocator, VkInstance *instance) {
    VkDebugUtilsMessengerCreateInfoEXT messenger = MESSENGER;
    VkInstanceCreateInfo info = *asked;
    const char **names = allocate(info.enabledExtensionCount + 1, sizeof(char *));
    for (uint32_t i = 0; i < info.enabledExtensionCount; i++) names[i] = info.ppEnabledExtensionNames[i];
    if (!has_name(names, info.enabledExtensionCount, VK_EXT_DEBUG_UTILS_EXTENSION_NAME))
        names[info.enabledExtensionCount++] = VK_EXT_DEBUG_UTILS_EXTENSION_NAME;
    info.ppEnabledExtensionNames = names;
    messenger.pNext = info.pNext;
    info.pNext = &messenger;
    /* Until late 2023 validation did not know that a present may be waited for from another thread. */
    VkValidationFeatureDisableEXT threads = VK_VALIDATION_FEATURE_DISABLE_THREAD_SAFETY_EXT;
    VkValidationFeaturesEXT checks = {
        VK_STRUCTURE_TYPE_VALIDATION_FEATURES_EXT, &messenger, 0, NULL, 1, &threads};
    if (VK_HEADER_VERSION_COMPLETE < VK_MAKE_VERSION(1, 3, 275) &&
        setting_has(ANY_GPU, "extensions", VK_KHR_PRESENT_WAIT_EXTENSION_NAME))
        info.pNext = &checks;
    VkResult result = chain_create_instance(&watch_layer, &info, allocator, instance);
    free((void *)names);
    if (result != VK_SUCCESS) return result;
    Chain *chain = chain_of(&watch_layer, *instance);
    if (chain->next.vkCreateDebugUtilsMessengerEXT(*instance, &MESSENGER, NULL,
                                                   (VkDebugUtilsMessengerEXT *)&chain->host) < 0)
        report("layer-deaf", "the layer could not create its messenger");
    return result;
}

static uint32_t api_version(const VkInstanceCreateInfo *info) {
    const VkApplicationInfo *about = info->pApplicationInfo;
    return about && about->apiVersion ? about->apiVersion : VK_API_VERSION_1_0;
}

static VkResult refusal(const VkInstanceCreateInfo *info) {
    for (uint32_t i = 0; i < info->enabledExtensionCount; i++)
        if (setting_has(ANY_GPU, "without_instance_extensions", info->ppEnabledExtensionNames[i]))
            return VK_ERROR_EXTENSION_NOT_PRESENT;
    bool only_1_0 = setting_number(ANY_GPU, "loader_version", VK_API_VERSION_1_1) < VK_API_VERSION_1_1;
    return only_1_0 && api_version(info) >= VK_API_VERSION_1_1 ? VK_ERROR_INCOMPATIBLE_DRIVER : VK_SUCCESS;
}

static void record_instance(Record *record, const VkInstanceCreateInfo *info) {
    bool portability = info->flags & VK_INSTANCE_CREATE_ENUMERATE_PORTABILITY_BIT_KHR;
    if (info->pApplicationInfo) record_string(record, "app_name", info->pApplicationInfo->pApplicationName);
    record_add(record, "api_version=%u,portability=%s,", api_version(info), portability ? "true" : "false");
    record_strings(record, "layers", info->ppEnabledLayerNames, info->enabledLayerCount);
    record_strings(record, "extensions", info->ppEnabledExtensionNames, info->enabledExtensionCount);
}

static VkResult watch_CreateInstance(const VkInstanceCreateInfo *info, const VkAllocationCallbacks *allocator,
                                     VkInstance *instance) {
    Call call;
    if (call_begin(&call, "vkCreateInstance", NULL)) call.result = refusal(info);
    if (call.result == VK_SUCCESS) call.result = create_with_messenger(info, allocator, instance);
    /* On AMD processors lavapipe has a global that would count as leaked once it was unloaded. */
    if (getenv("VKPRESENT_SPEC_SANITIZER"))
        dlopen("libvulkan_lvp.so", RTLD_LAZY | RTLD_NOLOAD | RTLD_NODELETE);
    record_instance(&call.record, info);
    return call_end_creation(&call, "instance", ID(*instance));
}

static void watch_DestroyInstance(VkInstance instance, const VkAllocationCallbacks *allocator) {
    Call call;
    call_begin(&call, "vkDestroyInstance", instance);
    call.next->vkDestroyDebugUtilsMessengerEXT(instance, call.chain->host, NULL);
    call.next->vkDestroyInstance(instance, allocator);
    chain_remove(&watch_layer, call.chain);
    call_end_destruction(&call, "instance", ID(instance));
}

static VkResult watch_CreateDebugUtilsMessengerEXT(VkInstance instance,
                                                   const VkDebugUtilsMessengerCreateInfoEXT *info,
                                                   const VkAllocationCallbacks *allocator,
                                                   VkDebugUtilsMessengerEXT *messenger) {
    Call call;
    if (call_begin(&call, "vkCreateDebugUtilsMessengerEXT", instance))
        call.result = call.next->vkCreateDebugUtilsMessengerEXT(instance, info, allocator, messenger);
    return call_end_creation(&call, "messenger", ID(*messenger));
}

static void watch_DestroyDebugUtilsMessengerEXT(VkInstance instance, VkDebugUtilsMessengerEXT messenger,
                                                const VkAllocationCallbacks *allocator) {
    Call call;
    call_begin(&call, "vkDestroyDebugUtilsMessengerEXT", instance);
    call.next->vkDestroyDebugUtilsMessengerEXT(instance, messenger, allocator);
    call_end_destruction(&call, "messenger", ID(messenger));
}

static VkResult watch_EnumeratePhysicalDevices(VkInstance instance, uint32_t *count, VkPhysicalDevice *out) {
    Call call;
    if (call_begin_on(&call, "vkEnumeratePhysicalDevices", instance, 0, out))
        call.result = call.next->vkEnumeratePhysicalDevices(instance, count, out);
    return call_end_list(&call, count);
}

static VkResult watch_EnumerateDeviceExtensionProperties(VkPhysicalDevice gpu, const char *layer,
                                                         uint32_t *count, VkExtensionProperties *out) {
    Call call;
    if (call_begin_on(&call, "vkEnumerateDeviceExtensionProperties", gpu, 0, out))
        call.result = call.next->vkEnumerateDeviceExtensionProperties(gpu, layer, count, out);
    return call_end_list(&call, count);
}

const Hook WATCH_INSTANCE[] = {
    HOOK(watch, CreateInstance),
    HOOK(watch, DestroyInstance),
    HOOK(watch, CreateDebugUtilsMessengerEXT),
    HOOK(watch, DestroyDebugUtilsMessengerEXT),
    HOOK(watch, EnumeratePhysicalDevices),
    HOOK(watch, EnumerateDeviceExtensionProperties),
    {0},
};
