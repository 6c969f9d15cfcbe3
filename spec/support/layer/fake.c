/* The fake half's entry points. */
#include "fake.h"

static PFN_vkVoidFunction fake_GetInstanceProcAddr(VkInstance instance, const char *name) {
    return chain_instance_function(&fake_half, instance, name);
}

static PFN_vkVoidFunction fake_GetDeviceProcAddr(VkDevice device, const char *name) {
    const Chain *chain = chain_of(&fake_half, device);
    if ((chain->fake.has_hdr_metadata && strcmp(name, "vkSetHdrMetadataEXT") == 0) ||
        (chain->fake.has_maintenance1 && strcmp(name, "vkReleaseSwapchainImagesEXT") == 0))
        return chain_hook(&fake_half, name);
    if (display_function(name)) return display_function(name);
    return chain_device_function(&fake_half, device, name);
}

static const Hook ENTRY[] = {HOOK(fake, GetInstanceProcAddr), HOOK(fake, GetDeviceProcAddr), {0}};
static const Hook *const HOOKS[] = {
    ENTRY, FAKE_GPU, FAKE_FEATURES, FAKE_QUEUES, FAKE_MEMORY_HOOKS, FAKE_SURFACE, FAKE_SWAPCHAINS, NULL,
};

Half fake_half = {.hooks = HOOKS};

VkResult fake_negotiate(VkNegotiateLayerInterface *interface) {
    return chain_negotiate(&fake_half, interface);
}
