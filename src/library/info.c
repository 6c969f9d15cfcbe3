#include "info.h"

#include "core/base/system.h"
#include "core/vulkan/extensions.h"
#include <string.h>

#if defined(_WIN32)
#define LOADER "vulkan-1.dll"
#elif defined(__APPLE__)
#define LOADER "libvulkan.1.dylib"
#else
#define LOADER "libvulkan.so.1"
#endif

#define REQUIRE(condition, ...) ((condition) || VKP_FAIL(error, VKP_INVALID_ARGUMENT, __VA_ARGS__))
#define REQUIRE_GIVEN(field) REQUIRE(info->field, "info." #field " is null, and is required")

bool vkp_copy_struct(void *to, size_t our_size, const void *from, size_t their_size) {
    memset(to, 0, our_size);
    if (!from) return true;
    memcpy(to, from, their_size < our_size ? their_size : our_size);
    for (size_t at = our_size; at < their_size; at++)
        if (((const char *)from)[at]) return false;
    return true;
}

static bool take_names(const char *what, VkpNames names, VkpStrings *list, VkpArena *arena, VkpError *error) {
    if (!REQUIRE(names.count <= VKP_MAX_LISTED, "%s has %u names, and the limit is %d", what, names.count,
                 VKP_MAX_LISTED))
        return false;
    for (uint32_t i = 0; i < names.count; i++) {
        if (!REQUIRE(names.names && names.names[i], "%s has a count of %u, but name %u is NULL", what,
                     names.count, i))
            return false;
        vkp_strings_add(list, arena, names.names[i]);
    }
    return vkp_arena_check(arena, error);
}

/* Looked up and not linked, as a program that loads Vulkan itself may have a variable of that name. */
static bool find_loader(VkpPresenterInfo *info, VkpError *error) {
    void *symbol = info->get_instance_proc_addr ? NULL : vkp_load_symbol(LOADER, "vkGetInstanceProcAddr");
    if (symbol) memcpy((void *)&info->get_instance_proc_addr, (const void *)&symbol, sizeof symbol);
    return REQUIRE(info->get_instance_proc_addr,
                   "there is no " LOADER ", so info.get_instance_proc_addr is required");
}

static bool take_instance(VkpPresenterInfo *info, VkpVulkan *vulkan, VkpArena *arena, VkpError *error) {
    if (!REQUIRE_GIVEN(instance) || !REQUIRE_GIVEN(gpu) || !find_loader(info, error) ||
        !take_names("info.instance_extensions", info->instance_extensions, &vulkan->instance_extensions,
                    arena, error))
        return false;
    vulkan->instance = info->instance;
    vulkan->gpu = info->gpu;
    vulkan->api_version = info->api_version ? info->api_version : VK_API_VERSION_1_0;
    vulkan->instance_has_all = info->instance_has_all;
    vkp_load_instance_functions(vulkan, info->get_instance_proc_addr);
    if (!REQUIRE(vulkan->vkGetPhysicalDeviceSurfaceCapabilitiesKHR,
                 "info.instance was created without VK_KHR_surface"))
        return false;
    VkPhysicalDeviceProperties gpu;
    vulkan->vkGetPhysicalDeviceProperties(vulkan->gpu, &gpu);
    if (gpu.apiVersion < vulkan->api_version) vulkan->api_version = gpu.apiVersion;
    return true;
}

static bool check_families(const VkpPresenterInfo *info, const VkpVulkan *vulkan, VkpError *error) {
    uint32_t count = 0;
    vulkan->vkGetPhysicalDeviceQueueFamilyProperties(vulkan->gpu, &count, NULL);
    return REQUIRE(info->queue_family < count, "info.queue_family is %u, but the GPU has only %u families",
                   info->queue_family, count) &&
           REQUIRE(info->present_family < count,
                   "info.present_family is %u, but the GPU has only %u families", info->present_family,
                   count);
}

bool vkp_info_take(VkpPresenterInfo *info, VkpVulkan *vulkan, VkpArena *arena, VkpError *error) {
    if (!info->present_queue) {
        info->present_queue = info->queue;
        info->present_family = info->queue_family;
    }
    if (!take_instance(info, vulkan, arena, error) || !REQUIRE_GIVEN(device) || !REQUIRE_GIVEN(surface) ||
        !REQUIRE_GIVEN(queue) || !check_families(info, vulkan, error) ||
        !REQUIRE(!info->wl_display == !info->wl_surface, "info.wl_display and info.wl_surface go together") ||
        !REQUIRE(info->longest_wait >= 0, "info.longest_wait must be 0 or more") ||
        !take_names("info.device_extensions", info->device_extensions, &vulkan->device_extensions, arena,
                    error))
        return false;
    vulkan->device = info->device;
    vulkan->device_has_all = info->device_has_all;
    vulkan->features = vkp_usable_features(vulkan, info->features);
    vulkan->lock_queue = info->lock_queue;
    vulkan->context = info->context;
    vkp_load_device_functions(vulkan);
    info->instance_extensions = info->device_extensions = (VkpNames){0};
    return REQUIRE(vulkan->vkCreateSwapchainKHR, "info.device was created without VK_KHR_swapchain");
}

/* Choosing extensions */

typedef struct {
    VkpFeatureRoom features;
    size_t used;
    char names[sizeof(((VkpExtensions *)NULL)->room) - sizeof(VkpFeatureRoom) - sizeof(size_t)];
} Room;

static Room *room_of(VkpExtensions *chosen) {
    void *room = chosen->room;
    return room;
}

/* Adds those that come after the caller's own, with their names in the caller's struct. */
static bool add_chosen(VkpExtensions *chosen, const VkpStrings *all, VkpError *error) {
    Room *room = room_of(chosen);
    for (uint32_t i = 0; i < all->count; i++) {
        size_t size = strlen(all->items[i]) + 1;
        if (vkp_strings_has(&(VkpStrings){chosen->names, chosen->count, 0}, all->items[i])) continue;
        if (!REQUIRE(chosen->count < VKP_COUNT(chosen->names) && room->used + size <= sizeof room->names,
                     "chosen is full"))
            return false;
        chosen->names[chosen->count++] = memcpy(room->names + room->used, all->items[i], size);
        room->used += size;
    }
    return true;
}

static bool take_own(VkpExtensions *chosen, VkpStrings *list, VkpArena *arena, VkpError *error) {
    return REQUIRE(chosen->count <= VKP_COUNT(chosen->names), "chosen.count is more than it has room for") &&
           REQUIRE(room_of(chosen)->used == 0, "chosen has been used; give a new one each time") &&
           take_names("chosen", (VkpNames){chosen->count, chosen->names}, list, arena, error);
}

static bool choose_for_instance(VkpPresenterInfo *info, VkpExtensions *chosen, VkpArena *arena,
                                VkpError *error) {
    VkpStrings offered = {0}, all = {0};
    if (!find_loader(info, error) || !take_own(chosen, &all, arena, error)) return false;
    PFN_vkEnumerateInstanceExtensionProperties enumerate =
        (PFN_vkEnumerateInstanceExtensionProperties)info->get_instance_proc_addr(
            NULL, "vkEnumerateInstanceExtensionProperties");
    VkpListing list = {.arena = arena, .item_size = sizeof(VkExtensionProperties)};
    while (vkp_listing_continues(&list)) list.result = enumerate(NULL, &list.count, list.items);
    if (!vkp_check(list.result, "vkEnumerateInstanceExtensionProperties", error)) return false;
    vkp_strings_add_listing(&offered, &list);
    vkp_strings_add_offered(&all, arena, &offered, VK_KHR_GET_PHYSICAL_DEVICE_PROPERTIES_2_EXTENSION_NAME);
    if (vkp_strings_add_offered(&all, arena, &offered, "VK_KHR_portability_enumeration"))
        chosen->instance_flags |= 1; /* or MoltenVK is not listed; older headers lack the name */
    if (vkp_strings_add_offered(&all, arena, &offered, VK_KHR_SURFACE_EXTENSION_NAME))
        vkp_add_instance_extensions(&offered, &all, arena);
    if (!vkp_arena_check(arena, error) || !add_chosen(chosen, &all, error)) return false;
    info->instance_extensions = (VkpNames){chosen->count, chosen->names};
    info->instance_has_all = true;
    return true;
}

static bool choose_for_device(VkpPresenterInfo *info, VkpExtensions *chosen, VkpArena *arena,
                              VkpError *error) {
    VkpVulkan vulkan = {0};
    VkpStrings offered = {0};
    if (!take_instance(info, &vulkan, arena, error) ||
        !take_own(chosen, &vulkan.device_extensions, arena, error))
        return false;
    VkpListing list = {.arena = arena, .item_size = sizeof(VkExtensionProperties)};
    while (vkp_listing_continues(&list))
        list.result = vulkan.vkEnumerateDeviceExtensionProperties(vulkan.gpu, NULL, &list.count, list.items);
    if (!vkp_check(list.result, "vkEnumerateDeviceExtensionProperties", error)) return false;
    vkp_strings_add_listing(&offered, &list);
    vkp_strings_add_offered(&vulkan.device_extensions, arena, &offered,
                            "VK_KHR_portability_subset"); /* as it must be */
    void *chain =
        vkp_add_device_extensions(&vulkan, &offered, arena, &room_of(chosen)->features, chosen->features);
    if (!vkp_arena_check(arena, error) || !add_chosen(chosen, &vulkan.device_extensions, error)) return false;
    chosen->features = chain;
    info->device_extensions = (VkpNames){chosen->count, chosen->names};
    info->features |= vulkan.features;
    info->device_has_all = true;
    return true;
}

static VkpResult choose(bool (*step)(VkpPresenterInfo *, VkpExtensions *, VkpArena *, VkpError *),
                        VkpPresenterInfo *given, size_t size, VkpExtensions *chosen) {
    if (!chosen) return VKP_INVALID_ARGUMENT;
    VkpPresenterInfo info;
    VkpArena arena = {0};
    VkpError failure, *error = &failure;
    vkp_copy_struct(&info, sizeof info, given, size);
    bool succeeded = REQUIRE(given, "info is NULL") && step(&info, chosen, &arena, error);
    vkp_arena_free(&arena);
    if (succeeded) memcpy(given, &info, size < sizeof info ? size : sizeof info);
    (void)snprintf(chosen->error_message, sizeof chosen->error_message, "%.255s",
                   succeeded ? "" : error->message.data);
    return succeeded ? VKP_OK : error->code;
}

VkpResult vkp_choose_instance_extensions_sized(VkpPresenterInfo *info, size_t size, VkpExtensions *chosen) {
    return choose(choose_for_instance, info, size, chosen);
}

VkpResult vkp_choose_device_extensions_sized(VkpPresenterInfo *info, size_t size, VkpExtensions *chosen) {
    return choose(choose_for_device, info, size, chosen);
}
