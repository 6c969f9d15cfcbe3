/* The loader's interface to layers. */
#include "host.h"

static void *key_of(const void *dispatchable) {
    return *(void *const *)dispatchable;
}

Chain *chain_find(const Layer *layer, const void *dispatchable) {
    lock_layer();
    Chain *chain = layer->chains;
    while (chain && chain->key != key_of(dispatchable)) chain = chain->link;
    unlock_layer();
    return chain;
}

Chain *chain_of(const Layer *layer, const void *dispatchable) {
    Chain *chain = chain_find(layer, dispatchable);
    if (!chain) abort(); /* a handle that was destroyed, or never made */
    return chain;
}

static Chain *add_chain(Layer *layer, const void *dispatchable) {
    Chain *chain = allocate(1, sizeof *chain);
    chain->key = key_of(dispatchable);
    lock_layer();
    chain->link = layer->chains;
    layer->chains = chain;
    unlock_layer();
    return chain;
}

void chain_remove(Layer *layer, Chain *chain) {
    lock_layer();
    Chain **link = &layer->chains;
    while (*link != chain) link = &(*link)->link;
    *link = chain->link;
    unlock_layer();
    free(chain);
}

static PFN_vkVoidFunction look_up(const Chain *chain, const char *name) {
    return chain->device ? chain->next_device_function(chain->device, name)
                         : chain->next_instance_function(chain->instance, name);
}

static PFN_vkVoidFunction look_up_core_or_khr(const Chain *chain, const char *name) {
    char khr[128];
    (void)snprintf(khr, sizeof khr, "%sKHR", name);
    PFN_vkVoidFunction core = look_up(chain, name);
    return core ? core : look_up(chain, khr);
}

/* Done at creation: later the loader answers with the top of the chain. */
static void load_functions(Chain *chain) {
    static const struct {
        const char *name;
        size_t offset;
        bool of_device;
    } ALL[] = {
#define INSTANCE(name) {#name, offsetof(Functions, name), false},
#define DEVICE(name) {#name, offsetof(Functions, name), true},
#include "functions.inc"
    };
    for (size_t i = 0; i < COUNT(ALL); i++) {
        if (ALL[i].of_device != (chain->device != NULL)) continue;
        PFN_vkVoidFunction function = look_up_core_or_khr(chain, ALL[i].name);
        memcpy((char *)&chain->next + ALL[i].offset, (const void *)&function, sizeof function);
    }
}

/* The instance's and the device's link structures begin alike. */
static void *find_link(const void *structures, VkStructureType type) {
    VkLayerInstanceCreateInfo *link = find_struct(structures, type);
    while (link->function != VK_LAYER_LINK_INFO) link = find_struct(link->pNext, type);
    return link;
}

VkResult chain_create_instance(Layer *layer, const VkInstanceCreateInfo *info,
                               const VkAllocationCallbacks *allocator, VkInstance *instance) {
    VkLayerInstanceCreateInfo *link = find_link(info->pNext, VK_STRUCTURE_TYPE_LOADER_INSTANCE_CREATE_INFO);
    PFN_vkGetInstanceProcAddr next = link->u.pLayerInfo->pfnNextGetInstanceProcAddr;
    link->u.pLayerInfo = link->u.pLayerInfo->pNext;
    VkResult result = ((PFN_vkCreateInstance)next(NULL, "vkCreateInstance"))(info, allocator, instance);
    if (result != VK_SUCCESS) return result;
    Chain *chain = add_chain(layer, *instance);
    chain->instance = *instance;
    chain->of_instance = chain;
    chain->next_instance_function = next;
    load_functions(chain);
    return result;
}

VkResult chain_create_device(Layer *layer, VkPhysicalDevice gpu, const VkDeviceCreateInfo *info,
                             const VkAllocationCallbacks *allocator, VkDevice *device) {
    VkLayerDeviceCreateInfo *link = find_link(info->pNext, VK_STRUCTURE_TYPE_LOADER_DEVICE_CREATE_INFO);
    VkLayerDeviceLink next = *link->u.pLayerInfo;
    link->u.pLayerInfo = next.pNext;
    VkInstance instance = chain_of(layer, gpu)->instance;
    PFN_vkVoidFunction create = next.pfnNextGetInstanceProcAddr(instance, "vkCreateDevice");
    VkResult result = ((PFN_vkCreateDevice)create)(gpu, info, allocator, device);
    if (result != VK_SUCCESS) return result;
    Chain *chain = add_chain(layer, *device);
    chain->instance = instance;
    chain->of_instance = chain_of(layer, gpu);
    chain->device = *device;
    chain->next_device_function = next.pfnNextGetDeviceProcAddr;
    load_functions(chain);
    return result;
}

static bool is_core_or_khr(const char *name, const char *core) {
    size_t length = strlen(core);
    return strncmp(name, core, length) == 0 && (!name[length] || strcmp(name + length, "KHR") == 0);
}

PFN_vkVoidFunction find_hook(const Hook *const *lists, const char *name) {
    for (const Hook *const *list = lists; list && *list; list++)
        for (const Hook *hook = *list; hook->name; hook++)
            if (is_core_or_khr(name, hook->name)) return hook->function;
    return NULL;
}

PFN_vkVoidFunction chain_hook(const Layer *layer, const char *name) {
    PFN_vkVoidFunction hook = find_hook(layer->hooks, name);
    return hook ? hook : find_hook(layer->more, name);
}

PFN_vkVoidFunction chain_instance_function(const Layer *layer, VkInstance instance, const char *name) {
    PFN_vkVoidFunction hook = chain_hook(layer, name);
    if (hook || !instance) return hook;
    return look_up(chain_of(layer, instance), name);
}

PFN_vkVoidFunction chain_device_function(const Layer *layer, VkDevice device, const char *name) {
    PFN_vkVoidFunction next = look_up(chain_of(layer, device), name), hook = chain_hook(layer, name);
    return next && hook ? hook : next;
}

VkResult chain_negotiate(const Layer *layer, VkNegotiateLayerInterface *interface) {
    interface->loaderLayerInterfaceVersion = 2;
    interface->pfnGetInstanceProcAddr = (PFN_vkGetInstanceProcAddr)chain_hook(layer, "vkGetInstanceProcAddr");
    interface->pfnGetDeviceProcAddr = (PFN_vkGetDeviceProcAddr)chain_hook(layer, "vkGetDeviceProcAddr");
    interface->pfnGetPhysicalDeviceProcAddr = NULL;
    return VK_SUCCESS;
}
