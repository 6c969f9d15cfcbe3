#include "instance.h"

#include "core/advice/spelling.h"
#include "core/base/system.h"
#include "core/vulkan/extensions.h"
#include "core/window/display.h"
#include <string.h>

#define VALIDATION_FEATURES "VK_EXT_validation_features"
#define PORTABILITY_ENUMERATION "VK_KHR_portability_enumeration"
#define PROPERTIES2 VK_KHR_GET_PHYSICAL_DEVICE_PROPERTIES_2_EXTENSION_NAME

enum { INSTANCE_BYTES = 4 << 20 };

/* Newer than the oldest headers that we build with. */
enum { ENUMERATE_PORTABILITY_BIT = 1, SYNCHRONIZATION_VALIDATION = 4 };

static const char *const SURFACE_EXTENSIONS[] = {
    "VK_KHR_xlib_surface",  "VK_KHR_xcb_surface",   "VK_KHR_win32_surface",
    "VK_EXT_metal_surface", "VK_MVK_macos_surface", "VK_EXT_headless_surface",
};

uint32_t vkp_loader_release(void) {
    PFN_vkEnumerateInstanceVersion ask =
        (PFN_vkEnumerateInstanceVersion)vkGetInstanceProcAddr(NULL, "vkEnumerateInstanceVersion");
    uint32_t version = VK_API_VERSION_1_0;
    if (!ask) return version;
    VkResult result = ask(&version);
    VKP_TRACE("vkEnumerateInstanceVersion() -> %s", VKP_TRACE_OUTCOME(result, vkp_trace_version(version)));
    return result == VK_SUCCESS ? version : VK_API_VERSION_1_0;
}

static uint32_t loader_version(void) {
    return vkp_minor_version(vkp_loader_release());
}

static bool list_layers(VkpArena *arena, VkpStrings *layers, VkpError *error) {
    VkpListing list = {.arena = arena, .item_size = sizeof(VkLayerProperties)};
    while (vkp_listing_continues(&list))
        list.result = vkEnumerateInstanceLayerProperties(&list.count, list.items);
    if (!vkp_check(list.result, "vkEnumerateInstanceLayerProperties", error)) return false;
    vkp_strings_add_listing(layers, &list);
    return vkp_arena_check(arena, error);
}

/* Adds the extensions of a layer, or with NULL those of the loader and drivers. */
static bool list_extensions(const char *layer, VkpArena *arena, VkpStrings *extensions, VkpError *error) {
    /* The loader reads every manifest again for each call. */
    VkpListing list = {.arena = arena, .item_size = sizeof(VkExtensionProperties), .count = 64};
    while (vkp_listing_continues(&list))
        list.result = vkEnumerateInstanceExtensionProperties(layer, &list.count, list.items);
    if (!vkp_check(list.result, "vkEnumerateInstanceExtensionProperties", error)) return false;
    vkp_strings_add_listing(extensions, &list);
    return vkp_arena_check(arena, error);
}

bool vkp_loader_describe(VkpArena *arena, VkpLoader *loader, VkpError *error) {
    *loader = (VkpLoader){.api_version = loader_version()};
    return list_layers(arena, &loader->layers, error) &&
           list_extensions(NULL, arena, &loader->extensions, error);
}

static bool require_all(const char *what, const VkpStrings *wanted, const VkpStrings *offered,
                        VkpError *error) {
    for (uint32_t i = 0; i < wanted->count; i++) {
        if (vkp_strings_has(offered, wanted->items[i])) continue;
        vkp_error_set(error, VKP_UNSUPPORTED, "the %s ", what);
        vkp_text_add_quoted(&error->message, wanted->items[i]);
        vkp_text_add(&error->message, " is not installed");
        if (strcmp(wanted->items[i], VKP_VALIDATION_LAYER) == 0)
            vkp_text_add(&error->message,
                         " (install the Vulkan SDK or vulkan-validationlayers, or leave validation off)");
        else if (strcmp(wanted->items[i], VKP_SIMULATION_LAYER) == 0)
            vkp_text_add(&error->message, " as far as the loader can tell (see whether "
                                          "VK_LOADER_LAYERS_DISABLE is set; Wine loads no layers)");
        else
            vkp_text_add_suggestion(&error->message, offered, wanted->items[i]);
        vkp_text_add(&error->message, "; on offer:%s", offered->count ? "" : " none");
        for (uint32_t j = 0; j < offered->count; j++)
            vkp_text_add(&error->message, "%s %s", j > 0 ? "," : "", offered->items[j]);
        return false;
    }
    return true;
}

static bool choose_version(VkpInstance *instance, uint32_t wanted, VkpError *error) {
    uint32_t offered = loader_version();
    instance->api_version = wanted ? wanted : offered;
    if (wanted <= offered) return true;
    vkp_error_set(error, VKP_UNSUPPORTED, "api_version ");
    vkp_text_add_version(&error->message, wanted);
    vkp_text_add(&error->message, " was asked for, but the Vulkan loader offers ");
    vkp_text_add_version(&error->message, offered);
    vkp_text_add(&error->message, "; ask for less, or update the loader");
    return false;
}

static bool choose_layers(VkpInstance *instance, const VkpInstanceRequest *request, VkpArena *scratch,
                          VkpError *error) {
    if (request->validation == VKP_YES || vkp_is_switched_on("VKPRESENT_VALIDATION"))
        vkp_strings_add(&instance->layers, &instance->arena, VKP_VALIDATION_LAYER);
    vkp_strings_add_all(&instance->layers, &instance->arena, &request->layers);
    /* Last, so that every other layer sees the simulated machine. */
    if (instance->simulation.is_on)
        vkp_strings_add(&instance->layers, &instance->arena, VKP_SIMULATION_LAYER);
    if (instance->layers.count == 0) return true;
    VkpStrings offered = {0};
    return list_layers(scratch, &offered, error) && require_all("layer", &instance->layers, &offered, error);
}

static bool enable(VkpInstance *instance, const VkpStrings *offered, const char *extension) {
    return vkp_strings_add_offered(&instance->extensions, &instance->arena, offered, extension);
}

/* Mesa 23.0 to 24.0 hides present wait from an instance that can make Wayland surfaces. */
static bool may_meet_wayland(void) {
    if (vkp_environment("WAYLAND_DISPLAY") || vkp_environment("WAYLAND_SOCKET")) return true;
    if (vkp_display_platform() != VKP_ANY_PLATFORM) return vkp_display_platform() != VKP_X11;
    const char *session = vkp_environment("XDG_SESSION_TYPE");
    return !session || strcmp(session, "x11") != 0;
}

static void enable_presentation(VkpInstance *instance, const VkpStrings *offered) {
    if (!enable(instance, offered, VK_KHR_SURFACE_EXTENSION_NAME)) return;
    for (uint32_t i = 0; i < VKP_COUNT(SURFACE_EXTENSIONS); i++)
        enable(instance, offered, SURFACE_EXTENSIONS[i]);
    if (may_meet_wayland()) enable(instance, offered, "VK_KHR_wayland_surface");
    vkp_add_instance_extensions(offered, &instance->extensions, &instance->arena);
}

/* Such an extension depends on VK_KHR_surface, and some on more of what enable_presentation adds. */
static bool names_presentation(const VkpStrings *extensions) {
    for (uint32_t i = 0; i < extensions->count; i++) {
        const char *name = extensions->items[i];
        if (strstr(name, "_surface") || strstr(name, "_swapchain") || strstr(name, "_display")) return true;
    }
    return false;
}

static bool choose_extensions(VkpInstance *instance, const VkpInstanceRequest *request, VkpArena *scratch,
                              VkpError *error) {
    VkpStrings offered = {0};
    if (!list_extensions(NULL, scratch, &offered, error)) return false;
    for (uint32_t i = 0; i < instance->layers.count; i++)
        if (!list_extensions(instance->layers.items[i], scratch, &offered, error)) return false;
    if (!require_all("instance extension", &request->extensions, &offered, error)) return false;

    vkp_strings_add_all(&instance->extensions, &instance->arena, &request->extensions);
    for (uint32_t i = 0; i < request->optional_extensions.count; i++)
        enable(instance, &offered, request->optional_extensions.items[i]);
    if (request->offscreen != VKP_YES || names_presentation(&instance->extensions))
        enable_presentation(instance, &offered);
    enable(instance, &offered, PROPERTIES2);
    enable(instance, &offered, PORTABILITY_ENUMERATION);
    if (instance->layers.count > 0) enable(instance, &offered, VK_EXT_DEBUG_UTILS_EXTENSION_NAME);
    if (vkp_strings_has(&instance->layers, VKP_VALIDATION_LAYER))
        enable(instance, &offered, VALIDATION_FEATURES);
    return vkp_arena_check(&instance->arena, error);
}

/* Each has a manifest, or it would have been refused before. The loader does not say which one failed. */
static bool refuse_layers(const VkpStrings *layers, VkpError *error) {
    vkp_error_set(error, VKP_UNSUPPORTED, "%s", layers->count == 1 ? "the layer" : "one of the layers");
    for (uint32_t i = 0; i < layers->count; i++) {
        vkp_text_add(&error->message, "%s ", i > 0 ? "," : "");
        vkp_text_add_quoted(&error->message, layers->items[i]);
    }
    vkp_text_add(&error->message,
                 "%s is listed as installed, but its library would not load. Install it again, check "
                 "VK_LAYER_PATH, or do without it; VK_LOADER_DEBUG=error shows the loader's reason",
                 layers->count == 0 ? " that the environment turns on" : "");
    return false;
}

static bool check_creation(const VkpInstance *instance, VkResult result, VkpError *error) {
    if (result == VK_ERROR_LAYER_NOT_PRESENT) return refuse_layers(&instance->layers, error);
    if (result != VK_ERROR_INCOMPATIBLE_DRIVER) return vkp_check(result, "vkCreateInstance", error);
    return VKP_FAIL(
        error, VKP_NO_DRIVER,
        "the Vulkan loader found no driver. Install your GPU's Vulkan driver, or Mesa's software one "
        "(mesa-vulkan-drivers); check VK_DRIVER_FILES and VK_ICD_FILENAMES if they are set");
}

static bool create_handle(VkpInstance *instance, const char *app_name, VkpError *error) {
    VkApplicationInfo about = {
        .sType = VK_STRUCTURE_TYPE_APPLICATION_INFO,
        .pApplicationName = app_name,
        .pEngineName = "vkpresent",
        .apiVersion = instance->api_version,
    };
    /* This messenger hears what is said while the instance is created and destroyed. */
    VkDebugUtilsMessengerCreateInfoEXT messenger = vkp_messenger_info(&instance->messages);
    VkValidationFeatureEnableEXT synchronization = (VkValidationFeatureEnableEXT)SYNCHRONIZATION_VALIDATION;
    VkValidationFeaturesEXT checks = {
        .sType = VK_STRUCTURE_TYPE_VALIDATION_FEATURES_EXT,
        .pNext = vkp_instance_has(instance, VK_EXT_DEBUG_UTILS_EXTENSION_NAME) ? &messenger : NULL,
        .enabledValidationFeatureCount = 1,
        .pEnabledValidationFeatures = &synchronization,
    };
    VkInstanceCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
        .pNext = vkp_instance_has(instance, VALIDATION_FEATURES) ? &checks : checks.pNext,
        .flags = vkp_instance_has(instance, PORTABILITY_ENUMERATION) ? ENUMERATE_PORTABILITY_BIT : 0,
        .pApplicationInfo = &about,
        .enabledLayerCount = instance->layers.count,
        .ppEnabledLayerNames = instance->layers.items,
        .enabledExtensionCount = instance->extensions.count,
        .ppEnabledExtensionNames = instance->extensions.items,
    };
    VkInstance handle;
    if (!check_creation(instance, vkCreateInstance(&info, NULL, &handle), error)) return false;
    instance->handle = handle;
    return true;
}

#define LOOK_UP(instance, name) ((PFN_##name)vkGetInstanceProcAddr((instance)->handle, #name))

static void look_up_functions(VkpInstance *instance) {
    instance->vulkan = (VkpVulkan){.instance = instance->handle,
                                   .api_version = instance->api_version,
                                   .instance_extensions = instance->extensions,
                                   .instance_has_all = !instance->is_adopted};
    vkp_load_instance_functions(&instance->vulkan, vkGetInstanceProcAddr);
}

static bool create_messenger(VkpInstance *instance, VkpError *error) {
    if (!vkp_instance_has(instance, VK_EXT_DEBUG_UTILS_EXTENSION_NAME)) return true;
    VkDebugUtilsMessengerCreateInfoEXT info = vkp_messenger_info(&instance->messages);
    return VKP_CREATE(LOOK_UP(instance, vkCreateDebugUtilsMessengerEXT)(instance->handle, &info, NULL,
                                                                        &instance->messenger),
                      "vkCreateDebugUtilsMessengerEXT", instance->messenger, error);
}

static void release_instance(VkpNode *node) {
    VkpInstance *instance = (VkpInstance *)node;
    if (instance->messenger)
        LOOK_UP(instance, vkDestroyDebugUtilsMessengerEXT)(instance->handle, instance->messenger, NULL);
    if (instance->handle && !instance->is_adopted) vkDestroyInstance(instance->handle, NULL);
    vkp_messages_close(&instance->messages);
    vkp_arena_free(&instance->arena);
}

VkpInstance *vkp_instance_create(VkpGraph *graph, const VkpInstanceRequest *request, VkpArena *scratch,
                                 VkpError *error) {
    VkpInstance *instance = vkp_node_new(graph, VKP_INSTANCE, sizeof *instance, release_instance, error);
    if (!instance) return NULL;
    vkp_messages_open(&instance->messages);
    instance->simulation = vkp_simulation_of(request->simulation);
    if (request->simulation && !vkp_simulation_begin(request->simulation, VKP_WHEN_ASKED, error))
        return vkp_node_abandon(&instance->node);
    bool created = choose_version(instance, request->api_version, error) &&
                   choose_layers(instance, request, scratch, error) &&
                   choose_extensions(instance, request, scratch, error) &&
                   create_handle(instance, request->app_name, error) && create_messenger(instance, error);
    if (request->simulation) vkp_simulation_end();
    /* The real machine must never pass for the simulated one. */
    if (created && request->simulation) created = vkp_simulation_inject(instance->handle, VK_SUCCESS, error);
    if (!created) return vkp_node_abandon(&instance->node);
    look_up_functions(instance);
    vkp_node_set_held_bytes(&instance->node, INSTANCE_BYTES);
    return vkp_node_admit(&instance->node, NULL, NULL);
}

/* Adoption */

/* The loader has no function of an extension that was not enabled, so a wrong list need not crash us. */
static bool check_listed_extensions(const VkpInstance *instance, VkpError *error) {
    static const char *const WITNESSES[][2] = {
        {VK_KHR_SURFACE_EXTENSION_NAME, "vkGetPhysicalDeviceSurfaceSupportKHR"},
        {PROPERTIES2, "vkGetPhysicalDeviceFeatures2KHR"},
        {VK_EXT_DEBUG_UTILS_EXTENSION_NAME, "vkCreateDebugUtilsMessengerEXT"},
    };
    for (uint32_t i = 0; i < VKP_COUNT(WITNESSES); i++)
        if (vkp_instance_has(instance, WITNESSES[i][0]) &&
            !vkGetInstanceProcAddr(instance->handle, WITNESSES[i][1]))
            return VKP_FAIL(error, VKP_UNSUPPORTED,
                            "extensions lists %s, but the instance was not created with it", WITNESSES[i][0]);
    return true;
}

static VkpNode *find_original(const VkpInstance *adopted) {
    VKP_EACH_OF_TYPE(link, adopted->node.graph, VKP_INSTANCE) {
        const VkpInstance *other = (const VkpInstance *)link->node;
        if (!other->is_adopted && other->handle == adopted->handle) return link->node;
    }
    return NULL;
}

VkpInstance *vkp_instance_adopt(VkpGraph *graph, const VkpForeignInstance *foreign, VkpError *error) {
    VkpInstance *instance = vkp_node_new(graph, VKP_INSTANCE, sizeof *instance, release_instance, error);
    if (!instance) return NULL;
    vkp_messages_open(&instance->messages);
    instance->is_adopted = true;
    instance->handle = (VkInstance)(uintptr_t)foreign->handle;
    /* A program may ask for more than the loader has. */
    instance->api_version = vkp_clamp(foreign->api_version, VK_API_VERSION_1_0, loader_version());
    vkp_strings_add_all(&instance->extensions, &instance->arena, &foreign->extensions);
    if (!vkp_arena_check(&instance->arena, error) || !check_listed_extensions(instance, error) ||
        !create_messenger(instance, error))
        return vkp_node_abandon(&instance->node);
    look_up_functions(instance);
    vkp_node_set_held_bytes(&instance->node, INSTANCE_BYTES); /* its owner may wait for the collector too */
    instance->original = find_original(instance);
    instance->simulation =
        instance->original ? ((const VkpInstance *)instance->original)->simulation : vkp_simulation_of(NULL);
    return vkp_node_admit(&instance->node, NULL, instance->original);
}
