#include "display.h"

#include "connection.h"
#include "core/base/clock.h"
#include "core/base/system.h"
#include "core/process/effects.h"
#include "core/process/saved_locale.h"
#include "core/trace/trace.h"
#include "native_handles.h"
#include <string.h>

/* Beyond its timeout, which Windows rounds up to a tick of 16 ms. */
static const double LONGEST_USUAL_POLL = 0.05;

static VkpPlatform open_platform = VKP_ANY_PLATFORM;
static bool is_lost;
static uint32_t holdups;
static void (*loss_listener)(void);

#ifdef GLFW_PLATFORM
#define SINCE_GLFW_34(type, name) (name)
#else
/* GLFW 3.3 and 3.4 have one library name, so a build for the older can find itself running on the newer. */
#define SINCE_GLFW_34(type, name) ((type)vkp_glfw_symbol(#name))
enum {
    GLFW_PLATFORM = 0x50003,
    GLFW_ANY_PLATFORM = 0x60000,
    GLFW_PLATFORM_WIN32,
    GLFW_PLATFORM_COCOA,
    GLFW_PLATFORM_WAYLAND,
    GLFW_PLATFORM_X11,
};
#endif

static const int GLFW_PLATFORMS[] = {
    [VKP_ANY_PLATFORM] = GLFW_ANY_PLATFORM, [VKP_X11] = GLFW_PLATFORM_X11,
    [VKP_WAYLAND] = GLFW_PLATFORM_WAYLAND,  [VKP_WIN32] = GLFW_PLATFORM_WIN32,
    [VKP_COCOA] = GLFW_PLATFORM_COCOA,
};

/* GLFW 3.3 is built for one platform, which only its version string names. */
static VkpPlatform only_platform(void) {
    const char *version = glfwGetVersionString();
    if (strstr(version, "Wayland")) return VKP_WAYLAND;
    return strstr(version, "Win32") ? VKP_WIN32 : strstr(version, "Cocoa") ? VKP_COCOA : VKP_X11;
}

static bool select_platform(VkpPlatform platform) {
    int (*is_supported)(int) = SINCE_GLFW_34(int (*)(int), glfwPlatformSupported);
    void (*use_loader)(PFN_vkGetInstanceProcAddr) =
        SINCE_GLFW_34(void (*)(PFN_vkGetInstanceProcAddr), glfwInitVulkanLoader);
    if (!is_supported || !use_loader) return platform == VKP_ANY_PLATFORM || platform == only_platform();
    use_loader(vkGetInstanceProcAddr); /* GLFW's own search may find another loader, or none */
    glfwInitHint(GLFW_PLATFORM, GLFW_PLATFORMS[platform]);
    return platform == VKP_ANY_PLATFORM || is_supported(GLFW_PLATFORMS[platform]);
}

static VkpPlatform platform_in_use(void) {
    int (*get_platform)(void) = SINCE_GLFW_34(int (*)(void), glfwGetPlatform);
    if (!get_platform) return only_platform();
    VkpPlatform platform = VKP_X11;
    while (platform < VKP_COCOA && GLFW_PLATFORMS[platform] != get_platform()) platform++;
    return platform;
}

static const char *platform_name(VkpPlatform platform) {
    return vkp_name_of(VKP_PLATFORMS, platform, NULL);
}

static bool read_platform_variable(VkpPlatform *platform, VkpError *error) {
    const char *name = vkp_environment("VKPRESENT_PLATFORM");
    uint32_t value = VKP_ANY_PLATFORM;
    if (name && !vkp_value_of(VKP_PLATFORMS, name, NULL, &value)) {
        vkp_error_set(error, VKP_UNSUPPORTED,
                      "VKPRESENT_PLATFORM must be x11, wayland, win32 or cocoa, not ");
        vkp_text_add_quoted(&error->message, name);
        return false;
    }
    *platform = (VkpPlatform)value;
    return true;
}

static bool refuse_display(VkpError *error) {
    vkp_display_error(error, VKP_NO_DISPLAY, "cannot open a display");
    vkp_text_add(&error->message, ". Run in a desktop session, set DISPLAY or WAYLAND_DISPLAY, or try "
                                  "xvfb-run; vkp.open { headless = true } needs no display");
    return false;
}

/* GLFW takes the locale from the environment for text input, which keeps its own copy. */
static bool start_glfw(VkpError *error) {
    vkp_fill_standard_descriptors();
    char *locale = vkp_locale_note();
    bool started = glfwInit();
    VKP_TRACE("glfwInit() -> %s", started ? "GLFW_TRUE" : "GLFW_FALSE");
    started = started ? vkp_connection_attach(platform_in_use(), error) : refuse_display(error);
    vkp_locale_restore(locale);
    return started;
}

static bool connect_to(VkpPlatform wanted, VkpError *error) {
    if (!select_platform(wanted))
        return VKP_FAIL(error, VKP_UNSUPPORTED,
                        "platform %s was asked for, but this GLFW (%s) is built without it",
                        platform_name(wanted), glfwGetVersionString());
    glfwInitHint(GLFW_COCOA_CHDIR_RESOURCES, GLFW_FALSE); /* relative paths must keep their meaning */
    if (!start_glfw(error)) return false;
    open_platform = platform_in_use();
    vkp_fork_count_live(1);
    return true;
}

bool vkp_display_is_lost(void) {
    if (is_lost || !vkp_connection_is_broken()) return is_lost;
    is_lost = true;
    if (loss_listener) loss_listener();
    return true;
}

void vkp_display_on_loss(void (*listener)(void)) {
    loss_listener = listener;
}

bool vkp_display_check(VkpError *error) {
    return !vkp_display_is_lost() ||
           VKP_FAIL(
               error, VKP_NO_DISPLAY,
               "the connection to the %s was lost: it has ended, or has disconnected this program. Only a "
               "new process can connect again; vkp.open { headless = true } needs no display",
               vkp_on_wayland() ? "compositor" : "X server");
}

bool vkp_display_open(VkpPlatform wanted, VkpError *error) {
    if (open_platform == VKP_ANY_PLATFORM)
        return (wanted != VKP_ANY_PLATFORM || read_platform_variable(&wanted, error)) &&
               connect_to(wanted, error);
    vkp_connection_catch_up();
    if (wanted == VKP_ANY_PLATFORM || wanted == open_platform) return vkp_display_check(error);
    return VKP_FAIL(error, VKP_UNSUPPORTED,
                    "platform %s was asked for, but this process already uses %s; choose before the first "
                    "window, or set VKPRESENT_PLATFORM",
                    platform_name(wanted), platform_name(open_platform));
}

VkpPlatform vkp_display_platform(void) {
    return open_platform;
}

void vkp_display_poll(double timeout) {
    if (open_platform == VKP_ANY_PLATFORM || vkp_display_is_lost()) {
        if (timeout > 0) vkp_sleep(timeout);
        return;
    }
    bool may_be_held_up = open_platform == VKP_WIN32 || open_platform == VKP_COCOA;
    double latest = may_be_held_up ? vkp_now() + timeout + LONGEST_USUAL_POLL : 0;
    if (timeout > 0)
        glfwWaitEventsTimeout(timeout);
    else
        glfwPollEvents();
    if (may_be_held_up && vkp_now() > latest) holdups++;
    vkp_display_is_lost();
}

uint32_t vkp_display_holdups(void) {
    return holdups;
}

void vkp_display_error(VkpError *error, VkpResult code, const char *action) {
    const char *complaint = NULL;
    glfwGetError(&complaint);
    vkp_error_set(error, code, "%s%s", action, complaint ? ": " : "");
    if (complaint) vkp_text_add_printable(&error->message, complaint, strlen(complaint));
}

bool vkp_display_has_glfw_34(void) {
    int major = 0, minor = 0;
    glfwGetVersion(&major, &minor, NULL);
    return major > 3 || minor >= 4;
}

bool vkp_display_required_extensions(VkpArena *arena, VkpStrings *extensions, VkpError *error) {
    if (!vkp_display_open(VKP_ANY_PLATFORM, error)) return false;
    uint32_t count = 0;
    const char **names = glfwGetRequiredInstanceExtensions(&count);
    VKP_TRACE("glfwGetRequiredInstanceExtensions() -> %s", names ? vkp_trace_strings(names, count) : "NULL");
    if (!names)
        return VKP_FAIL(error, VKP_NO_DRIVER,
                        "no Vulkan driver here can present to %s; install your GPU's "
                        "Vulkan driver, or Mesa's lavapipe",
                        platform_name(open_platform));
    for (uint32_t i = 0; i < count; i++) vkp_strings_add(extensions, arena, names[i]);
    return vkp_arena_check(arena, error);
}
