#include "option_groups.h"

#include "core/choose/gpu_ranking.h"
#include "core/choose/settings.h"
#include "core/device/instance.h"
#include "core/window/window.h"

#define GROUP(owner, options, Request)                                                                       \
    { owner, options, VKP_COUNT(options), sizeof(Request) }
#define SURFACE(purpose)                                                                                     \
    { "surface", BIND_OBJECT, .help = (purpose) }

#define OPTION(field, kind, ...)                                                                             \
    { #field, kind, offsetof(VkpWindowRequest, field), .help = __VA_ARGS__ }

static const BindOption WINDOW[] = {
    OPTION(title, BIND_STRING, "the window's title", .max = VKP_MAX_TITLE),
    OPTION(width, BIND_INTEGER, "the window's width (800)", .min = 1, .max = VKP_MAX_SIDE),
    OPTION(height, BIND_INTEGER, "the window's height (600)", .min = 1, .max = VKP_MAX_SIDE),
    OPTION(x, BIND_COORDINATE, "the window's left edge on the desktop (the desktop's choice)",
           .min = -VKP_MAX_COORDINATE, .max = VKP_MAX_COORDINATE),
    OPTION(y, BIND_COORDINATE, "the window's top edge on the desktop (the desktop's choice)",
           .min = -VKP_MAX_COORDINATE, .max = VKP_MAX_COORDINATE),
    OPTION(resizable, BIND_BOOLEAN, "let the user resize the window (true)"),
    OPTION(visible, BIND_BOOLEAN, "show the window at once (true)"),
    OPTION(decorated, BIND_BOOLEAN, "give the window a title bar and border (true)"),
    OPTION(transparent, BIND_BOOLEAN, "let alpha show what is behind the window (false)"),
    OPTION(fullscreen, BIND_BOOLEAN, "fill a monitor (false)"),
    OPTION(focused, BIND_BOOLEAN, "take the keyboard (true, but not from a prompt)"),
    OPTION(app_id, BIND_STRING, "the name by which the desktop knows the program (vkpresent)",
           .max = VKP_MAX_APP_ID),
    OPTION(monitor, BIND_SELECTOR, "a monitor, by number from 1 or part of its name (the primary one)",
           .min = 1),
    OPTION(video_mode, BIND_VIDEO_MODE, "the monitor's size and rate in fullscreen (the desktop's)"),
    OPTION(platform, BIND_NAME, "the window system, where GLFW has several (its own choice)",
           .names = VKP_PLATFORMS),
};

const BindOptionGroup BIND_WINDOW_OPTIONS = GROUP("a window", WINDOW, VkpWindowRequest);

#undef OPTION
#define OPTION(field, kind, ...)                                                                             \
    { #field, kind, offsetof(VkpInstanceRequest, field), .help = __VA_ARGS__ }

#define VALIDATION_HELP "turn on the validation layer, with synchronization checks (false)"
#define SIMULATE                                                                                             \
    { "simulate", BIND_OBJECT, .help = "a report's machine, or a display, to look like (this machine)" }

static const BindOption INSTANCE[] = {
    OPTION(app_name, BIND_STRING, "the name that drivers and tools see", .max = VKP_MAX_TITLE),
    OPTION(api_version, BIND_VERSION, "the Vulkan version to use (the loader's)"),
    OPTION(validation, BIND_BOOLEAN, VALIDATION_HELP),
    OPTION(layers, BIND_STRINGS, "layers, all required"),
    OPTION(extensions, BIND_STRINGS, "instance extensions, all required"),
    OPTION(optional_extensions, BIND_STRINGS, "instance extensions, enabled where offered"),
    OPTION(offscreen, BIND_BOOLEAN, "enable no surface extension (false)"),
    SIMULATE,
};

const BindOptionGroup BIND_INSTANCE_OPTIONS = GROUP("an instance", INSTANCE, VkpInstanceRequest);

#undef OPTION
#define OPTION(field, kind, ...)                                                                             \
    { #field, kind, offsetof(VkpRequirements, field), .help = __VA_ARGS__ }

#define GPU_HELP "a GPU, by index from 0 or part of its name (the best)"

static const BindOption DEVICE[] = {
    SURFACE("the surface that it must present to; leave it out for off-screen use"),
    OPTION(gpu, BIND_SELECTOR, GPU_HELP),
    OPTION(type, BIND_PREFERENCE, "the GPU types allowed, best first (all, with software last)",
           .names = VKP_GPU_TYPES),
    OPTION(min_api_version, BIND_VERSION, "the lowest Vulkan version allowed"),
    OPTION(min_memory, BIND_NUMBER, "the fewest bytes allowed in its largest local heap", .max = 0x1p63),
    OPTION(extensions, BIND_STRINGS, "device extensions, all required"),
    OPTION(optional_extensions, BIND_STRINGS, "device extensions, enabled where offered"),
    OPTION(features, BIND_NAMES, "core features, all required", .names = VKP_FEATURES),
    OPTION(optional_features, BIND_NAMES, "core features, enabled where offered", .names = VKP_FEATURES),
    OPTION(queues, BIND_NAMES, "extra roles, on families of their own where there are such",
           .names = VKP_QUEUE_ROLES),
};

const BindOptionGroup BIND_DEVICE_OPTIONS = GROUP("a device", DEVICE, VkpRequirements);

#undef OPTION
#define OPTION(field, kind, name_kind, least, most, words)                                                   \
    {#field,                                                                                                 \
     BIND_##kind,                                                                                            \
     offsetof(VkpSettings, field),                                                                           \
     words,                                                                                                  \
     name_kind,                                                                                              \
     least,                                                                                                  \
     most,                                                                                                   \
     false,                                                                                                  \
     sizeof(((VkpSettings *)NULL)->field),                                                                   \
     offsetof(VkpConfig, field)},

static const BindOption SWAPCHAIN[] = {
    VKP_SETTINGS(OPTION) // Its rows come first, in their order.
    SURFACE("the surface to present to (the one that the device was chosen for)"),
};

const BindOptionGroup BIND_SWAPCHAIN_OPTIONS = GROUP("a swapchain", SWAPCHAIN, VkpSettings);

/* The same without the surface. */
const BindOptionGroup BIND_SETTINGS = {"a swapchain", SWAPCHAIN, VKP_COUNT(SWAPCHAIN) - 1,
                                       sizeof(VkpSettings)};

#undef OPTION
#define OPTION(field, kind, top)                                                                             \
    { #field, kind, offsetof(VkpHdr, field), .max = (top) }

static const BindOption HDR[] = {
    OPTION(red, BIND_POINT, 1),
    OPTION(green, BIND_POINT, 1),
    OPTION(blue, BIND_POINT, 1),
    OPTION(white, BIND_POINT, 1),
    OPTION(max_luminance, BIND_FLOAT, 65535),
    OPTION(min_luminance, BIND_FLOAT, 65535),
    OPTION(max_content_light_level, BIND_FLOAT, 65535),
    OPTION(max_frame_average_light_level, BIND_FLOAT, 65535),
};

const BindOptionGroup BIND_HDR_OPTIONS = GROUP("hdr_metadata", HDR, VkpHdr);

/* What vkp.open takes beside the options of a window and a swapchain. Only Lua uses the values, so they
 * are read just to be checked, all into one place. */
static const BindOption OPEN[] = {
    {"validation", BIND_BOOLEAN, .help = VALIDATION_HELP},
    {"gpu", BIND_SELECTOR, .help = GPU_HELP},
    {"headless", BIND_BOOLEAN, .help = "present to a surface with no window or display (false)"},
    SIMULATE,
    {"instance", BIND_OBJECT, .help = "options for the instance, or an instance to share"},
    {"device", BIND_OBJECT, .help = "requirements for the device, or a device to share"},
};

const BindOptionGroup BIND_OPEN_OPTIONS = GROUP("a setup", OPEN, VkpSelector);
