/* The layer's entry points. */
#include "host.h"

static PFN_vkVoidFunction VKAPI_CALL fake_GetInstanceProcAddr(VkInstance instance, const char *name) {
    return chain_instance_function(&fake_layer, instance, name);
}

static PFN_vkVoidFunction VKAPI_CALL fake_GetDeviceProcAddr(VkDevice device, const char *name) {
    const Chain *chain = chain_of(&fake_layer, device);
    if (provides_function(chain, name)) return chain_hook(&fake_layer, name);
    /* With no simulated display behind them, the driver's own sources of timing are left alone. */
    if (find_hook((const Hook *const[]){DISPLAY_TIMING, PRESENT_TIMING, NULL}, name))
        return chain->next_device_function(device, name);
    return chain_device_function(&fake_layer, device, name);
}

static const Hook ENTRY[] = {HOOK(fake, GetInstanceProcAddr), HOOK(fake, GetDeviceProcAddr), {0}};

const Hook *const FAKE_HOOKS[] = {
    ENTRY,           FAKE_GPU,       FAKE_QUEUES,    FAKE_BARRIERS, FAKE_SURFACE,
    FAKE_SWAPCHAINS, DISPLAY_TIMING, PRESENT_TIMING, NULL,
};

VkResult VKAPI_CALL fake_negotiate(VkNegotiateLayerInterface *interface) {
    return chain_negotiate(&fake_layer, interface);
}
