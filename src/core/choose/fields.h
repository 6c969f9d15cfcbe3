/* The one table of a swapchain's settings. It drives checking, copying and comparing them, their reasons, and
 * how Lua reads and prints them. A row has the field of VkpSettings and VkpConfig, its kind, the kind of its
 * names, its range, and its help. */
#ifndef VKP_FIELDS_H
#define VKP_FIELDS_H

#include "core/base/arena.h"
#include "core/base/names.h"

#define VKP_LOWEST_FPS 0.01
#define VKP_HIGHEST_FPS 1e6

// clang-format off
#define VKP_SETTINGS(ROW) \
    ROW(format, FORMATS, VKP_FORMATS, 0, 0, "the pixel format (b8g8r8a8_srgb, or the nearest)") \
    ROW(color_space, PREFERENCE, VKP_COLOR_SPACES, 0, 0, "the colour space (srgb_nonlinear)") \
    ROW(present_mode, PREFERENCE, VKP_PRESENT_MODES, 0, 0, "how frames reach the screen (mailbox, then fifo)") \
    ROW(min_image_count, INTEGER, 0, 1, VKP_MAX_IMAGES, "images wished for (the surface's minimum + 1)") \
    ROW(extent, EXTENT, 0, 1, VKP_MAX_SIDE, "the size, where the surface leaves it open (the window's)") \
    ROW(usage, FLAGS, VKP_USAGES, 0, 0, "image usages, all required (color_attachment, and transfers if offered)") \
    ROW(view_formats, NAMES, VKP_FORMATS, 0, 0, "other formats in which the images may be viewed (none)") \
    ROW(sharing, PREFERENCE, VKP_SHARING_MODES, 0, 0, "how two queue families share the images (concurrent)") \
    ROW(pre_transform, PREFERENCE, VKP_TRANSFORMS, 0, 0, "the transform that your drawing has applied (the current one)") \
    ROW(composite_alpha, PREFERENCE, VKP_COMPOSITE_ALPHAS, 0, 0, "how the window system treats alpha (opaque)") \
    ROW(clipped, BOOLEAN, 0, 0, 0, "let the driver skip covered pixels (true)") \
    ROW(array_layers, INTEGER, 0, 1, VKP_MAX_SIDE, "views in each image, 2 for stereo (1)") \
    ROW(frames_in_flight, INTEGER, 0, 1, VKP_MAX_IN_FLIGHT, "frames that may be on the GPU at once (2)") \
    ROW(pacing, NAME, VKP_PACINGS, 0, 0, "when a frame starts: none, display or low_latency (none)") \
    ROW(refreshes_per_frame, INTEGER_OR_AUTO, 0, 1, VKP_MAX_REFRESHES, "refreshes for which each frame stays on screen, or auto (1)") \
    ROW(max_fps, NUMBER, 0, VKP_LOWEST_FPS, VKP_HIGHEST_FPS, "a cap on frames a second (none)") \
    ROW(timing, BOOLEAN, 0, 0, 0, "ask the display when each frame was shown (false)") \
    ROW(timing_source, PREFERENCE, VKP_TIMING_SOURCES, 0, 0, "what tells when frames are shown (the best)") \
    ROW(overlay, BOOLEAN, 0, 0, 0, "draw the setup and its figures over each frame (false)") \
    ROW(auto_recreate, BOOLEAN, 0, 0, 0, "follow the window without being told to (true)") \
    ROW(raw_color, BOOLEAN, 0, 0, 0, "hand colours to Vulkan unconverted (false)") \
    ROW(hdr_metadata, HDR, 0, 0, 0, "the mastering display and light levels (none)")
// clang-format on

#define VKP_FIELD_NUMBER(name, ...) VKP_FIELD_##name,
enum { VKP_SETTINGS(VKP_FIELD_NUMBER) VKP_FIELDS };

/* The reason for each setting. It is large, and only lasts for a negotiation. */
#define VKP_FIELD_REASON(name, ...) VkpText name;
typedef union {
    struct {
        VKP_SETTINGS(VKP_FIELD_REASON)
    };
    VkpText of[VKP_FIELDS];
} VkpWhy;

/* The number of the setting with this name, or VKP_FIELDS. */
uint32_t vkp_field_named(const char *name);

/* Fails with invalid_argument, naming a setting that is out of range. */
bool vkp_settings_check(const VkpSettings *settings, VkpError *error);

/* Gives the settings copies of their lists. The arena may be left exhausted. */
void vkp_settings_copy_lists(VkpSettings *settings, VkpArena *arena);

bool vkp_same_config(const VkpConfig *a, const VkpConfig *b);

#endif
