/* Injected faults, and programs that ignore them. As on a real driver, a swapchain stays out of date or
 * suboptimal, and a surface or a device stays lost. */
#include "installed.h"

/* A program may well try once or twice more before it deals with an error. */
enum { MOST_IGNORED = 5 };

static Name fault_name(VkResult result) {
    return name_of(VKP_RESULTS, (uint32_t)result);
}

void read_faults(Simulation *simulation, Gpu gpu) {
    const Setting *pairs = setting(gpu, "faults");
    for (uint32_t i = 0; pairs && i + 1 < pairs->count && simulation->fault_count < MAX_FAULTS; i += 2)
        simulation->faults[simulation->fault_count++] =
            (Fault){(VkResult)pairs->numbers[i], pairs->numbers[i + 1]};
}

void name_unmet_faults(const Simulation *simulation) {
    for (uint32_t i = 0; i < simulation->fault_count && simulation->presents > 0; i++) {
        Fault fault = simulation->faults[i];
        if (fault.frame != AT_ONCE)
            say_gap("%s@%lld: the program ended before that frame", fault_name(fault.result).text,
                    (long long)fault.frame);
    }
}

bool vkpresent_inject(VkInstance instance, VkResult fault) {
    const Chain *chain = chain_find(&fake_layer, instance);
    if (!chain) return false;
    Simulation *simulation = simulation_of(chain);
    lock_layer();
    bool has_room = simulation->fault_count < MAX_FAULTS;
    if (fault != VK_SUCCESS && has_room)
        simulation->faults[simulation->fault_count++] = (Fault){fault, AT_ONCE};
    unlock_layer();
    return fault == VK_SUCCESS || has_room;
}

/* With the lock. A present meets only what was injected for now, and never times out. */
static VkResult take_fault(Simulation *simulation, bool is_acquire) {
    for (uint32_t i = 0; i < simulation->fault_count; i++) {
        Fault fault = simulation->faults[i];
        bool is_due = is_acquire ? fault.frame <= simulation->presents
                                 : fault.frame == AT_ONCE && fault.result != VK_TIMEOUT;
        if (!is_due) continue;
        memmove(&simulation->faults[i], &simulation->faults[i + 1],
                (--simulation->fault_count - i) * sizeof fault);
        return fault.result;
    }
    return VK_SUCCESS;
}

static uint32_t position_among_lost(const Simulation *simulation, VkSurfaceKHR surface) {
    uint32_t at = 0;
    while (at < simulation->lost_count && simulation->lost_surfaces[at] != surface) at++;
    return at;
}

static bool is_lost(const Chain *chain, VkSurfaceKHR surface) {
    lock_layer();
    bool found = position_among_lost(simulation_of(chain), surface) < simulation_of(chain)->lost_count;
    unlock_layer();
    return found;
}

/* What this acquire or present is to meet. */
static VkResult meet_fault(Chain *chain, Swapchain *swapchain, bool is_acquire) {
    Simulation *simulation = simulation_of(chain);
    if (chain->is_lost) return VK_ERROR_DEVICE_LOST;
    if (is_lost(chain, swapchain->info.surface)) return VK_ERROR_SURFACE_LOST_KHR;
    if (swapchain->injected < 0) return swapchain->injected;
    lock_layer();
    VkResult fault = take_fault(simulation, is_acquire);
    if (fault == VK_ERROR_SURFACE_LOST_KHR && simulation->lost_count < MAX_LOST_SURFACES)
        simulation->lost_surfaces[simulation->lost_count++] = swapchain->info.surface;
    unlock_layer();
    if (fault == VK_ERROR_DEVICE_LOST) chain->is_lost = true;
    if (fault != VK_SUCCESS && fault != VK_TIMEOUT) swapchain->injected = fault;
    return fault == VK_TIMEOUT ? fault : swapchain->injected;
}

static void expect_no_wait(Simulation *simulation, VkSemaphore semaphore, VkResult because) {
    lock_layer();
    simulation->unsignalled = semaphore;
    simulation->unsignalled_by = because;
    unlock_layer();
}

static VkResult VKAPI_CALL own_AcquireNextImageKHR(VkDevice device, VkSwapchainKHR handle, uint64_t timeout,
                                                   VkSemaphore semaphore, VkFence fence, uint32_t *index) {
    Chain *chain = chain_of(&fake_layer, device);
    Swapchain *swapchain = swapchain_of(chain, handle);
    if (!swapchain) {
        say_mistake("acquires an image of a swapchain that does not exist");
        return VK_ERROR_SURFACE_LOST_KHR;
    }
    VkResult fault = meet_fault(chain, swapchain, true);
    if (fault == VK_TIMEOUT && timeout == UINT64_MAX) {
        say_gap("a timeout: the program waits for its image without a limit");
        fault = VK_SUCCESS;
    }
    bool gives_image = fault == VK_SUCCESS || fault == VK_SUBOPTIMAL_KHR;
    expect_no_wait(simulation_of(chain), gives_image ? VK_NULL_HANDLE : semaphore, fault);
    if (fault < 0 && ++swapchain->ignored == MOST_IGNORED)
        say_mistake("ignores %s: it goes on acquiring from the same swapchain", fault_name(fault).text);
    if (!gives_image) return fault == VK_TIMEOUT && timeout == 0 ? VK_NOT_READY : fault;
    VkResult result = SHARED(vkAcquireNextImageKHR)(device, handle, timeout, semaphore, fence, index);
    return result == VK_SUCCESS ? fault : result;
}

/* Such a wait would never end, so the device is lost instead, as a real one may be. */
static void check_wait(Chain *chain, VkSemaphore semaphore) {
    lock_layer();
    VkResult because =
        semaphore == simulation_of(chain)->unsignalled ? simulation_of(chain)->unsignalled_by : VK_SUCCESS;
    unlock_layer();
    if (because == VK_SUCCESS || chain->is_lost) return;
    say_mistake("ignores %s: it waits for the semaphore of an acquire that failed", fault_name(because).text);
    chain->is_lost = true;
}

static bool check_acquired(const Chain *chain, const VkPresentInfoKHR *info) {
    for (uint32_t i = 0; i < info->swapchainCount; i++) {
        const Swapchain *swapchain = swapchain_of(chain, info->pSwapchains[i]);
        uint32_t index = info->pImageIndices[i];
        if (swapchain && (!swapchain->is_virtual || (index < swapchain->count && swapchain->acquired[index])))
            continue;
        say_mistake("presents an image that it has not acquired");
        return false;
    }
    return true;
}

static void count_present(const Chain *chain) {
    lock_layer();
    int64_t presents = ++simulation_of(chain)->presents;
    unlock_layer();
    if (presents != setting_number(chain->fake.gpu, "frames", 0)) return;
    name_unmet_faults(simulation_of(chain));
    (void)fflush(NULL);
    _Exit(0); /* Exit handlers would tear down a driver that we are inside. */
}

/* With any result but a lost device the present is still queued: its waits happen and its images go back. */
static VkResult VKAPI_CALL own_QueuePresentKHR(VkQueue queue, const VkPresentInfoKHR *info) {
    Chain *chain = chain_of(&fake_layer, queue);
    for (uint32_t i = 0; i < info->waitSemaphoreCount; i++) check_wait(chain, info->pWaitSemaphores[i]);
    if (!chain->is_lost && !check_acquired(chain, info)) chain->is_lost = true;
    VkResult worst = chain->is_lost ? VK_ERROR_DEVICE_LOST : SHARED(vkQueuePresentKHR)(queue, info);
    for (uint32_t i = 0; i < info->swapchainCount; i++) {
        VkResult fault = meet_fault(chain, swapchain_of(chain, info->pSwapchains[i]), false);
        if (info->pResults && fault != VK_SUCCESS) info->pResults[i] = fault;
        worst = worse_result(worst, fault);
    }
    if (worst >= 0) count_present(chain);
    return worst;
}

static VkResult VKAPI_CALL own_QueueSubmit(VkQueue queue, uint32_t count, const VkSubmitInfo *submits,
                                           VkFence fence) {
    Chain *chain = chain_of(&fake_layer, queue);
    for (uint32_t i = 0; i < count; i++)
        for (uint32_t j = 0; j < submits[i].waitSemaphoreCount; j++)
            check_wait(chain, submits[i].pWaitSemaphores[j]);
    expect_no_wait(simulation_of(chain), VK_NULL_HANDLE, VK_SUCCESS);
    return chain->is_lost ? VK_ERROR_DEVICE_LOST : SHARED(vkQueueSubmit)(queue, count, submits, fence);
}

static VkResult VKAPI_CALL own_QueueSubmit2(VkQueue queue, uint32_t count, const VkSubmitInfo2 *submits,
                                            VkFence fence) {
    Chain *chain = chain_of(&fake_layer, queue);
    for (uint32_t i = 0; i < count; i++)
        for (uint32_t j = 0; j < submits[i].waitSemaphoreInfoCount; j++)
            check_wait(chain, submits[i].pWaitSemaphoreInfos[j].semaphore);
    expect_no_wait(simulation_of(chain), VK_NULL_HANDLE, VK_SUCCESS);
    return chain->is_lost ? VK_ERROR_DEVICE_LOST : SHARED(vkQueueSubmit2)(queue, count, submits, fence);
}

/* On a lost device all work counts as finished, and the program may destroy what it used. */
static VkResult finish_lost(VkDevice device) {
    SHARED(vkDeviceWaitIdle)(device);
    return VK_ERROR_DEVICE_LOST;
}

static VkResult VKAPI_CALL own_WaitForFences(VkDevice device, uint32_t count, const VkFence *fences,
                                             VkBool32 all, uint64_t timeout) {
    const Chain *chain = chain_of(&fake_layer, device);
    return chain->is_lost ? finish_lost(device)
                          : chain->next.vkWaitForFences(device, count, fences, all, timeout);
}

static VkResult VKAPI_CALL own_GetFenceStatus(VkDevice device, VkFence fence) {
    const Chain *chain = chain_of(&fake_layer, device);
    return chain->is_lost ? finish_lost(device) : chain->next.vkGetFenceStatus(device, fence);
}

static VkResult VKAPI_CALL own_CreateSwapchainKHR(VkDevice device, const VkSwapchainCreateInfoKHR *info,
                                                  const VkAllocationCallbacks *allocator,
                                                  VkSwapchainKHR *handle) {
    const Chain *chain = chain_of(&fake_layer, device);
    VkResult refusal = chain->is_lost                                 ? VK_ERROR_DEVICE_LOST
                       : is_lost(chain, info->surface)                ? VK_ERROR_SURFACE_LOST_KHR
                       : !check_swapchain(chain->fake.gpu.real, info) ? VK_ERROR_INITIALIZATION_FAILED
                                                                      : VK_SUCCESS;
    expect_no_wait(simulation_of(chain), VK_NULL_HANDLE, VK_SUCCESS);
    if (refusal == VK_SUCCESS) return SHARED(vkCreateSwapchainKHR)(device, info, allocator, handle);
    swapchain_retire(swapchain_of(chain, info->oldSwapchain));
    return refusal;
}

static void VKAPI_CALL own_DestroySurfaceKHR(VkInstance instance, VkSurfaceKHR surface,
                                             const VkAllocationCallbacks *allocator) {
    const Chain *chain = chain_of(&fake_layer, instance);
    Simulation *simulation = simulation_of(chain);
    lock_layer();
    uint32_t at = position_among_lost(simulation, surface);
    if (at < simulation->lost_count)
        simulation->lost_surfaces[at] = simulation->lost_surfaces[--simulation->lost_count];
    unlock_layer();
    chain->next.vkDestroySurfaceKHR(instance, surface, allocator);
}

static VkResult VKAPI_CALL own_GetPhysicalDeviceSurfaceCapabilitiesKHR(VkPhysicalDevice gpu,
                                                                       VkSurfaceKHR surface,
                                                                       VkSurfaceCapabilitiesKHR *out) {
    if (is_lost(chain_of(&fake_layer, gpu), surface)) return VK_ERROR_SURFACE_LOST_KHR;
    return SHARED(vkGetPhysicalDeviceSurfaceCapabilitiesKHR)(gpu, surface, out);
}

static VkResult VKAPI_CALL own_GetPhysicalDeviceSurfaceCapabilities2KHR(
    VkPhysicalDevice gpu, const VkPhysicalDeviceSurfaceInfo2KHR *info, VkSurfaceCapabilities2KHR *out) {
    if (is_lost(chain_of(&fake_layer, gpu), info->surface)) return VK_ERROR_SURFACE_LOST_KHR;
    return SHARED(vkGetPhysicalDeviceSurfaceCapabilities2KHR)(gpu, info, out);
}

const Hook FAULTS[] = {
    HOOK(own, AcquireNextImageKHR),
    HOOK(own, QueuePresentKHR),
    HOOK(own, QueueSubmit),
    HOOK(own, QueueSubmit2),
    HOOK(own, WaitForFences),
    HOOK(own, GetFenceStatus),
    HOOK(own, CreateSwapchainKHR),
    HOOK(own, DestroySurfaceKHR),
    HOOK(own, GetPhysicalDeviceSurfaceCapabilitiesKHR),
    HOOK(own, GetPhysicalDeviceSurfaceCapabilities2KHR),
    {0},
};
