/* libvkpresent: a Vulkan swapchain that chooses its settings, follows its window, and is timed and paced.
 * It works on your own instance, device, queues and surface. This header is its reference.
 *
 *     VkpPresenter *presenter;
 *     if (vkp_presenter_create(&info, &settings, &presenter) != VKP_OK) puts(vkp_error_message(presenter));
 *     while (running && vkp_lasting_failure(presenter) == VKP_OK) {
 *         const VkpImage *image;
 *         VkpResult result = vkp_acquire(presenter, 1.0, &image);
 *         poll_input();
 *         if (result != VKP_OK) continue;
 *         draw_and_submit(image);
 *         vkp_present(presenter);
 *     }
 *     vkp_presenter_destroy(presenter);
 *
 * Link with pkg-config's vkpresent, or CMake's vkpresent::vkpresent. It is C99 and C++17.
 *
 * - A zeroed struct means the defaults. Structs only grow at their ends, so a built program goes on working.
 * - What you pass in is copied. What you are given belongs to the presenter, and lasts until your next call
 *   with it, unless its comment says otherwise.
 * - One thread at a time may use a presenter, and its callbacks run on that thread. Separate presenters may
 *   be used from separate threads, unless they share a loop. If they share a queue, give `lock_queue`.
 * - Given a presenter that is null or could not be created, a function does nothing and gives
 *   VKP_INVALID_ARGUMENT, 0 or NULL.
 * - It prints nothing, never exits, and changes nothing in the process. Present wait starts one thread,
 *   so destroy the presenter before the program ends.
 * - Times are in seconds, and moments are on the clock of vkp_time. */
#ifndef VKPRESENT_SWAPCHAIN_H
#define VKPRESENT_SWAPCHAIN_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <vulkan/vulkan_core.h>

#if defined(VKP_BUILDING_SHARED) && defined(_WIN32)
#define VKP_API __declspec(dllexport)
#elif defined(VKP_BUILDING_SHARED)
#define VKP_API __attribute__((visibility("default")))
#else
#define VKP_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* Those that Vulkan has keep its values, and any other VkResult of the driver's is passed on. */
typedef enum VkpResult {
    VKP_OK = 0,
    VKP_TIMEOUT = VK_TIMEOUT, /* or the frame is not due yet */
    VKP_OUT_OF_DATE = VK_ERROR_OUT_OF_DATE_KHR,
    VKP_SURFACE_LOST = VK_ERROR_SURFACE_LOST_KHR,
    VKP_DEVICE_LOST = VK_ERROR_DEVICE_LOST,
    VKP_OUT_OF_HOST_MEMORY = VK_ERROR_OUT_OF_HOST_MEMORY,
    VKP_OUT_OF_DEVICE_MEMORY = VK_ERROR_OUT_OF_DEVICE_MEMORY,
    VKP_INITIALIZATION_FAILED = VK_ERROR_INITIALIZATION_FAILED,
    VKP_NOT_VISIBLE = -2000000001, /* the window is minimised, or has no area */
    VKP_UNSUPPORTED = -2000000002, /* nothing on offer fits the settings */
    VKP_INVALID_ARGUMENT = -2000000003,
    VKP_STILL_WAITING = -2000000004, /* only with `longest_wait` */
    VKP_RESULT_MAX_ENUM = 0x7FFFFFFF
} VkpResult;

/* "out_of_date" and so on. The string is static. Any thread may call these two. */
VKP_API const char *vkp_result_name(VkpResult result);

/* A monotonic clock. */
VKP_API double vkp_time(void);

/* Settings ------------------------------------------------------------------------------------------------
 */

typedef enum VkpSwitch { VKP_UNSET, VKP_NO, VKP_YES } VkpSwitch;

typedef enum VkpPacing {
    VKP_UNPACED = 1,       /* a frame starts as soon as there is an image */
    VKP_PACED_BY_DISPLAY,  /* one frame for each refresh, and never more than one waiting */
    VKP_PACED_FOR_LATENCY, /* the same, started as late as it can be */
} VkpPacing;

/* What tells when a frame was shown. */
typedef enum VkpTimingSource {
    VKP_NO_SOURCE,
    VKP_SOURCE_WAYLAND, /* needs `wl_display` and `wl_surface` */
    VKP_SOURCE_PRESENT_TIMING,
    VKP_SOURCE_DISPLAY_TIMING,
    VKP_SOURCE_PRESENT_WAIT,
} VkpTimingSource;

/* At most 1024 values, in order of preference. One is a demand, and none leaves the choice to us. */
typedef struct VkpPreference {
    uint32_t count;
    const uint32_t *values;
} VkpPreference;

typedef struct VkpHdr {
    bool given;
    VkXYColorEXT red, green, blue, white;
    float max_luminance, min_luminance, max_content_light_level, max_frame_average_light_level;
} VkpHdr;

#define VKP_AUTO UINT32_MAX
#define VKP_UNPAIRED UINT32_MAX
#define VKP_MAX_IN_FLIGHT 8
#define VKP_HISTORY_ROWS 64
#define VKP_MAX_VIEW_FORMATS 16
#define VKP_MAX_PRESENTED_AT_ONCE 64

/* They are the Lua module's swapchain options, and its manual says more of each. */
typedef struct VkpSettings {
    VkpPreference format;          /* VkFormat. B8G8R8A8_SRGB, or the nearest */
    VkpPreference format_spaces;   /* none, or for each format a colour space or VKP_UNPAIRED */
    VkpPreference color_space;     /* VkColorSpaceKHR. SRGB_NONLINEAR */
    VkpPreference present_mode;    /* VkPresentModeKHR. MAILBOX, then FIFO */
    uint32_t min_image_count;      /* a wish, up to 64. The surface's minimum + 1 */
    VkExtent2D extent;             /* where the surface leaves it open. The window's */
    VkImageUsageFlags usage;       /* all required. COLOR_ATTACHMENT, and transfers if they are offered */
    VkpPreference view_formats;    /* other formats in which the images may be viewed */
    VkpPreference sharing;         /* VkSharingMode, between two queue families. CONCURRENT */
    VkpPreference pre_transform;   /* the one that your drawing applies. The current one */
    VkpPreference composite_alpha; /* OPAQUE, or for a transparent window one that blends */
    VkpSwitch clipped;             /* yes */
    uint32_t array_layers;         /* 1 */
    uint32_t frames_in_flight;     /* 2 */
    uint32_t pacing;               /* VkpPacing. VKP_UNPACED */
    uint32_t refreshes_per_frame;  /* 1 to 16, or VKP_AUTO. 1 */
    double max_fps;                /* 0.01 to 1000000. No cap */
    VkpSwitch timing;              /* no, unless another setting needs it */
    VkpPreference timing_source;   /* VkpTimingSource. The best */
    VkpSwitch auto_recreate;       /* yes. Without it vkp_acquire gives VKP_OUT_OF_DATE until vkp_recreate */
    VkpHdr hdr_metadata;
    VkpSwitch overlay, raw_color; /* for whoever draws: the library only keeps them with the setup */
} VkpSettings;

typedef struct VkpViewFormats {
    uint32_t count, values[VKP_MAX_VIEW_FORMATS];
} VkpViewFormats;

/* What came of the settings. */
typedef struct VkpConfig {
    uint32_t format, color_space, present_mode, min_image_count;
    VkExtent2D extent; /* may have no area */
    VkImageUsageFlags usage;
    VkpViewFormats view_formats;
    uint32_t sharing, pre_transform, composite_alpha, array_layers, frames_in_flight;
    uint32_t pacing, refreshes_per_frame, timing_source;
    double max_fps;
    bool clipped, timing, auto_recreate, overlay, raw_color;
    VkpHdr hdr_metadata;
} VkpConfig;

/* Creating ------------------------------------------------------------------------------------------------
 */

/* The features of extensions that a device was created with. */
typedef enum VkpFeatureBits {
    VKP_FEATURE_SWAPCHAIN_MAINTENANCE1 = 1,
    VKP_FEATURE_FIFO_LATEST_READY = 2,
    VKP_FEATURE_PRESENT_ID = 4,
    VKP_FEATURE_PRESENT_WAIT = 8,
    VKP_FEATURE_PRESENT_ID2 = 16,
    VKP_FEATURE_PRESENT_WAIT2 = 32,
    VKP_FEATURE_PRESENT_TIMING = 64,
    VKP_FEATURE_PRESENT_AT_ABSOLUTE_TIME = 128,
} VkpFeatureBits;

typedef struct VkpNames {
    uint32_t count;
    const char *const *names;
} VkpNames;

typedef struct VkpWindowState {
    VkExtent2D size;    /* in pixels */
    const char *hidden; /* NULL, or a word for why nothing may be presented, as "minimised" */
    uint32_t remapped;  /* change it whenever something else has spoiled the swapchain */
    uint32_t pauses; /* and this after a time in which you could not draw, to keep that out of the figures */
} VkpWindowState;

typedef struct VkpPresenter VkpPresenter;

typedef struct VkpPresenterInfo {
    /* These are required. The handles must outlive the presenter. */
    VkInstance instance;
    VkPhysicalDevice gpu;
    VkDevice device;
    VkSurfaceKHR surface;
    VkQueue queue; /* on which you draw, and submit with an image's fence */
    uint32_t queue_family;

    VkQueue present_queue; /* if it is another */
    uint32_t present_family;
    PFN_vkGetInstanceProcAddr get_instance_proc_addr; /* by default that of the system's loader */

    /* What the instance and the device were created with. Nothing else is used, but for VK_KHR_swapchain. */
    uint32_t api_version;
    VkpNames instance_extensions, device_extensions;
    uint32_t features; /* VkpFeatureBits */
    /* Those lists have all that the vkp_choose functions chose, so whatever the surface offers may be used.
     */
    bool instance_has_all, device_has_all;

    VkExtent2D
        window_size; /* in pixels. With no area and no `query_window`, there is taken to be no window. */
    bool transparent;
    /* On Wayland, for timing. Between frames that are several refreshes apart, the surface may be committed
     * with no buffer, so tell of a new size, or that the window is hidden, before your next call. */
    void *wl_display, *wl_surface;

    /* Another presenter that the same loop draws. They then leave each other time for their frames. */
    VkpPresenter *same_loop_as;

    /* If not 0, vkp_acquire gives VKP_STILL_WAITING after so long. A call that follows within as long
     * again goes on with the same wait. */
    double longest_wait;

    /* Each callback may be NULL, and must not call the presenter. */
    void *context;
    /* Brings the state up to date, before each acquire, present and commit. It stands in for vkp_resize. */
    void (*query_window)(void *context, VkpWindowState *state);
    /* Handles window events, waiting up to `timeout` for one: after a paced wait, and while there is no
     * frame. */
    void (*handle_events)(void *context, double timeout);
    /* The rates in hertz of the window's monitor and of the fastest one, or 0. It is asked once a second. */
    void (*query_monitors)(void *context, double *rate, double *fastest_rate);
    /* Destroys the lost surface and gives a new one; or a null handle, and is then asked again later. */
    VkSurfaceKHR (*replace_surface)(void *context);
    /* Is called before and after each use of a queue. */
    void (*lock_queue)(void *context, VkQueue queue, bool take);
    /* Frees what you keep in a VkpSwapchainInfo's `data`, once the GPU is done with that swapchain. */
    void (*free_swapchain_data)(void *context, void *data);
} VkpPresenterInfo;

/* Extensions to enable. Zero it, and put your own in. It serves once. Do not copy it, as it points into
 * itself. */
typedef struct VkpExtensions {
    uint32_t count;
    const char *names[128];
    void *features;                       /* a pNext chain: yours, and afterwards ours in front of it */
    VkInstanceCreateFlags instance_flags; /* that they need */
    char error_message[256];
    uint64_t room[256];
} VkpExtensions;

/* Programs call the inline functions below, which tell these the sizes that they were built with. */
VKP_API VkpResult vkp_choose_instance_extensions_sized(VkpPresenterInfo *info, size_t size,
                                                       VkpExtensions *chosen);
VKP_API VkpResult vkp_choose_device_extensions_sized(VkpPresenterInfo *info, size_t size,
                                                     VkpExtensions *chosen);
VKP_API VkpResult vkp_presenter_create_sized(const VkpPresenterInfo *info, size_t info_size,
                                             const VkpSettings *settings, size_t settings_size,
                                             VkpPresenter **made);
VKP_API VkpResult vkp_configure_sized(VkpPresenter *presenter, const VkpSettings *settings, size_t size);

/* Adds the instance extensions that are on offer and of use, apart from the window system's own, and notes
 * the whole list in `info`. `chosen` must last until the presenter is created. Using these two is optional.
 */
static inline VkpResult vkp_choose_instance_extensions(VkpPresenterInfo *info, VkpExtensions *chosen) {
    return vkp_choose_instance_extensions_sized(info, sizeof *info, chosen);
}

/* The same for the device and its features, once `info` has the instance, its api_version and the GPU. */
static inline VkpResult vkp_choose_device_extensions(VkpPresenterInfo *info, VkpExtensions *chosen) {
    return vkp_choose_device_extensions_sized(info, sizeof *info, chosen);
}

/* Chooses the settings, which may be NULL. The swapchain is made by the first vkp_acquire or vkp_recreate.
 * After a failure, too, there is a presenter to destroy, whose message tells why; only without memory is it
 * NULL. */
static inline VkpResult vkp_presenter_create(const VkpPresenterInfo *info, const VkpSettings *settings,
                                             VkpPresenter **presenter) {
    return vkp_presenter_create_sized(info, sizeof *info, settings, sizeof *settings, presenter);
}

/* Waits for the two queues to be idle. */
VKP_API void vkp_presenter_destroy(VkpPresenter *presenter);

/* Of the last failure: what was asked, what there is, and what to try. It is never NULL. */
VKP_API const char *vkp_error_message(const VkpPresenter *presenter);

/* Changing ------------------------------------------------------------------------------------------------
 */

/* Replaces all the settings. If they are refused or cannot be built, the old ones stay. These two build at
 * once, or at the next acquire while a frame is open or the window has no area. */
static inline VkpResult vkp_configure(VkpPresenter *presenter, const VkpSettings *settings) {
    return vkp_configure_sized(presenter, settings, sizeof *settings);
}
VKP_API VkpResult vkp_recreate(VkpPresenter *presenter);

/* Tells the window's size in pixels. It is cheap enough for every frame, and on Wayland nothing else tells.
 */
VKP_API void vkp_resize(VkpPresenter *presenter, uint32_t width, uint32_t height);

/* A cap beside max_fps, or 0, that does not count as another setup. */
VKP_API VkpResult vkp_limit_fps(VkpPresenter *presenter, double fps);

/* These two last until the next vkp_configure or vkp_acquire. The first is as it was asked for. */
VKP_API const VkpSettings *vkp_settings(const VkpPresenter *presenter);
VKP_API const VkpConfig *vkp_config(const VkpPresenter *presenter);

/* Why a setting, such as "present_mode", is as it is. NULL if there is none of that name. */
VKP_API const char *vkp_explain(VkpPresenter *presenter, const char *setting);

/* Frames --------------------------------------------------------------------------------------------------
 */

/* One VkSwapchainKHR. It lasts while one of its images is acquired, and else until the next call that may
 * build. */
typedef struct VkpSwapchainInfo {
    VkSwapchainKHR handle;
    uint64_t number;   /* unique in the process */
    uint64_t revision; /* changes with the swapchain, and with a setting that needed no new one */
    const VkpConfig *config;
    uint32_t image_count;
    const VkImage *images;
    VkImageUsageFlags supported_usage; /* by the surface */
    void **data;                       /* yours, for framebuffers and the like. It starts as NULL. */
} VkpSwapchainInfo;

/* An acquired image, whose layout is undefined. Submit to `queue` work that waits for `wait`, leaves the
 * image in PRESENT_SRC_KHR, and signals `signal` and `fence`. It lasts until it is presented or discarded. */
typedef struct VkpImage {
    VkImage image;
    VkImageView view; /* null if the usage allows none */
    uint32_t index;
    uint32_t slot; /* which frame in flight it is. The GPU has finished this slot's earlier frame. */
    VkSemaphore wait, signal;
    VkFence fence;
    uint64_t number; /* of the frame, from 0 */
    double began;
    const VkpSwapchainInfo *swapchain;
} VkpImage;

/* Waits until the next frame is due and there is an image for it, rebuilding the swapchain if need be. A
 * frame that is still open is discarded. After a failure just try again: it naps where a loop would otherwise
 * spin. */
VKP_API VkpResult vkp_acquire(VkpPresenter *presenter, double timeout, const VkpImage **image);

/* For how long an event loop may sleep before vkp_acquire with a timeout of 0. It never blocks. */
VKP_API double vkp_time_until_frame(VkpPresenter *presenter);

/* When the open frame is expected on screen, and, unless that pointer is NULL, whether the display told. */
VKP_API double vkp_show_time(VkpPresenter *presenter, bool *by_display);

/* Presents the open frame, once you have submitted it. A failure drops the frame, and the next acquire mends
 * what it can. It may wait, where the frame would otherwise be shown too early. */
VKP_API VkpResult vkp_present(VkpPresenter *presenter);

/* The same, for the refresh nearest to a time that is at most 60 s away. */
VKP_API VkpResult vkp_present_at(VkpPresenter *presenter, double time);

/* Only chooses that time for the open frame, so that you can handle events meanwhile. Call it again after
 * `wait` seconds, until that is 0. Then submit and present, which waits 0.05 s at most. */
VKP_API VkpResult vkp_aim(VkpPresenter *presenter, double time, double *wait);

/* Presents presenters of one present queue in as few calls as can be, when the first of them is due. If one
 * fails the others still go out, and the first has the message. `began` is when you started to finish the
 * frames, for the figures; or 0. */
VKP_API VkpResult vkp_present_together(VkpPresenter *const *presenters, uint32_t count, double began);

/* Gives up the open frame, whose fence you have not used. `wait` is what its image now waits for: image->wait
 * if you have submitted nothing, and else a semaphore of yours or none. Unless `reason` is VKP_OK, the frame
 * counts as skipped, and as a failed present. */
VKP_API VkpResult vkp_discard(VkpPresenter *presenter, VkSemaphore wait, VkpResult reason);

/* VKP_OK while another try may give a frame. Otherwise the device is lost, the surface is lost for good, or
 * acquiring or presenting has failed many times in a row. A failure that may pass is told once. */
VKP_API VkpResult vkp_lasting_failure(VkpPresenter *presenter);

/* NULL while there is none. */
VKP_API const VkpSwapchainInfo *vkp_swapchain(const VkpPresenter *presenter);

/* A view of one of its images, in their own format or in one of view_formats. It goes with the swapchain. */
VKP_API VkpResult vkp_image_view(VkpPresenter *presenter, uint32_t index, VkFormat format,
                                 uint32_t first_layer, VkImageView *view);

/* Figures -------------------------------------------------------------------------------------------------
 */

/* Percentiles are right to within 1%. */
typedef struct VkpTimes {
    double mean, p50, p95, p99, max;
} VkpTimes;

typedef struct VkpStats {
    uint64_t frames, skipped, recreations;
    uint32_t setups; /* that drew these frames */
    double cpu;      /* the whole process's share of one core */
    VkpTimes frame_time, acquire_time, present_time;

    /* The rest is what reached the screen, and holds only with this. It is measured, never estimated. */
    bool knows_display;
    bool variable_refresh;
    VkpTimingSource source;
    double refresh;
    uint64_t shown, dropped, missed;
    VkpTimes latency, interval, animation_error;
} VkpStats;

/* Since the last reset. */
VKP_API const VkpStats *vkp_stats(VkpPresenter *presenter);
VKP_API void vkp_reset_stats(VkpPresenter *presenter);

typedef struct VkpSetupStats {
    const VkpConfig *config; /* with no extent or timing source, unless one was asked for */
    uint32_t image_count;
    const VkpStats *stats;
} VkpSetupStats;

/* One of the last VKP_HISTORY_ROWS setups that drew frames, oldest first. NULL past the last. */
VKP_API const VkpSetupStats *vkp_history(VkpPresenter *presenter, uint32_t index);

typedef enum VkpOutcome { VKP_UNKNOWN, VKP_SHOWN, VKP_DROPPED } VkpOutcome;

typedef struct VkpFrameTimes {
    double began, presented, expected, shown;
    double animation_error;
    VkpOutcome outcome;
    bool is_late;         /* a refresh repeated the frame before it */
    bool follows_a_pause; /* known only with timing */
} VkpFrameTimes;

typedef struct VkpStatus {
    uint64_t frames;                     /* presented so far */
    uint64_t first_kept, first_of_setup; /* the first frame in the timeline, and of the present setup */
    double refresh;                      /* as measured or announced, and else that of 60 Hz */
    uint32_t refreshes_per_frame;        /* just now */
    bool variable_refresh, has_source;
    double next_due; /* when the next frame is to start, with pacing or a cap; else 0 */
} VkpStatus;

/* This takes in what the display has told, and the next gives one of the last 1024 frames as of then, or
 * NULL. */
VKP_API const VkpStatus *vkp_status(VkpPresenter *presenter);
VKP_API const VkpFrameTimes *vkp_frame_times(VkpPresenter *presenter, uint64_t number);

#ifdef __cplusplus
}
#endif

#endif
