#include "overlay.h"

#include "core/base/clock.h"
#include "core/swapchain/frame.h"
#include "lettering.h"
#include "quads.h"
#include <math.h>
#include <string.h>

/* The layout is in lines of text, whose characters are half as wide as they are high. */
enum { COLUMNS = 48, TEXT_LINES = 4, GRAPH_LINES = 3, BARS = 96, SMALLEST_LINE = 8 };
static const double PADDING = 0.5;

/* Figures that changed with every frame could not be read. */
static const double UPDATE_PERIOD = 0.25, RECENT = 1;

/* The panel is opaque, so that no picture can make it hard to read. */
static const VkpColor PANEL = {{0.06F, 0.07F, 0.09F, 1}}, INK = {{1, 1, 1, 1}},
                      FAINT = {{0.62F, 0.65F, 0.7F, 1}};
static const VkpColor SHOWN = {{0.3F, 0.7F, 1, 1}}, LATE = {{1, 0.85F, 0.1F, 1}},
                      DROPPED = {{1, 0.3F, 0.3F, 1}};

/* The words */

typedef struct {
    uint32_t frames, shown;
    double frame_time, shown_span, latency, worst_latency, animation_error;
} Recent;

static Recent look_back(VkpPresenter *presenter, const VkpStatus *status, double now) {
    Recent recent = {0};
    double last_shown = 0, newest = 0;
    for (uint64_t number = status->frames; number > status->first_of_setup && number > status->first_kept;) {
        const VkpFrameTimes *frame = vkp_frame_times(presenter, --number);
        if (recent.frames > 1 && now - frame->presented > RECENT) break;
        if (recent.frames++ == 0) newest = frame->presented;
        if (recent.frames > 1) recent.frame_time = (newest - frame->presented) / (recent.frames - 1);
        if (frame->outcome == VKP_SHOWN) {
            if (recent.shown++ == 0) last_shown = frame->shown;
            recent.shown_span = last_shown - frame->shown;
            recent.animation_error = fmax(recent.animation_error, frame->animation_error);
            recent.latency += frame->shown - frame->began;
            recent.worst_latency = fmax(recent.worst_latency, frame->shown - frame->began);
        }
        if (frame->follows_a_pause) break;
    }
    return recent;
}

static void add_setup(const VkpSwapchain *swapchain, const VkpStatus *status, VkpText *text) {
    const VkpGeneration *generation = vkp_current(swapchain);
    const VkpConfig *config = &generation->config;
    vkp_text_add_name(text, VKP_PRESENT_MODES, config->present_mode);
    vkp_text_add(text, ", pacing %s, %u images", vkp_name_of(VKP_PACINGS, config->pacing, NULL),
                 generation->image_count);
    if (config->refreshes_per_frame != 1)
        vkp_text_add(text, ", 1/%u rate%s", status->refreshes_per_frame,
                     config->refreshes_per_frame == VKP_AUTO ? " (auto)" : "");
    if (config->max_fps > 0) vkp_text_add(text, ", cap %g", config->max_fps);
    vkp_text_add(text, "\n%ux%u ", config->extent.width, config->extent.height);
    vkp_text_add_name(text, VKP_FORMATS, config->format);
    vkp_text_add(text, " ");
    if (config->color_space != VK_COLOR_SPACE_SRGB_NONLINEAR_KHR)
        vkp_text_add_name(text, VKP_COLOR_SPACES, config->color_space);
    if (status->variable_refresh) vkp_text_add(text, " variable refresh");
}

static void add_figures(const VkpSwapchain *swapchain, const VkpStatus *status, Recent recent, double cpu,
                        VkpText *text) {
    if (recent.frame_time > 0) vkp_text_add(text, "drawn %.0f/s   ", 1 / recent.frame_time);
    if (recent.shown_span > 0) vkp_text_add(text, "shown %.0f/s   ", (recent.shown - 1) / recent.shown_span);
    if (cpu >= 0) vkp_text_add(text, "CPU %.0f%%", cpu * 100);
    if (vkp_is_simulated(swapchain)) vkp_text_add(text, " simulated");
    if (recent.shown > 0)
        vkp_text_add(text, "\nlatency %.1f ms, max %.1f; animation error %.1f",
                     recent.latency / recent.shown * 1e3, recent.worst_latency * 1e3,
                     recent.animation_error * 1e3);
    else
        vkp_text_add(text, "\nlatency not known: %s",
                     status->has_source ? "no word yet" : "nothing here tells");
}

/* Whole multiples of the font's own size are the sharpest. */
static double line_height(const VkpSwapchain *swapchain, uint32_t columns) {
    VkExtent2D frame = vkp_current(swapchain)->config.extent;
    float scale = 1;
    const VkpWindow *window = swapchain->surface->window;
    if (window && !vkp_display_is_lost()) glfwGetWindowContentScale(window->handle, &scale, NULL);
    double wanted = VKP_DEFAULT_TEXT_SIZE * fmax(1, fmax(roundf(scale), 1 + floor(frame.height / 1000.0)));
    double room = fmin(frame.width / (columns / 2.0 + 2 * PADDING),
                       frame.height / (TEXT_LINES + 1 + GRAPH_LINES + 2 * PADDING));
    if (room >= VKP_DEFAULT_TEXT_SIZE)
        return fmin(wanted, floor(room / VKP_DEFAULT_TEXT_SIZE) * VKP_DEFAULT_TEXT_SIZE);
    return fmax(floor(room / 2) * 2, SMALLEST_LINE);
}

static uint32_t columns_of(const char *text) {
    size_t most = COLUMNS;
    for (size_t length; *text; text += length + (text[length] == '\n')) {
        length = strcspn(text, "\n");
        if (length > most) most = length;
    }
    return (uint32_t)most;
}

static void update(VkpSwapchain *swapchain, const VkpStatus *status, double now) {
    VkpOverlay *overlay = &swapchain->overlay;
    double cpu = vkp_cpu_time(), elapsed = now - overlay->updated;
    bool has_cpu = elapsed >= UPDATE_PERIOD && elapsed < 4 * RECENT;
    Recent recent = look_back(swapchain->presenter, status, now);
    VkpText text;
    vkp_text_clear(&text);
    add_setup(swapchain, status, &text);
    vkp_text_add(&text, "\n");
    add_figures(swapchain, status, recent, has_cpu ? (cpu - overlay->cpu) / elapsed : -1, &text);
    (void)snprintf(overlay->text, sizeof overlay->text, "%.*s", (int)sizeof overlay->text - 1, text.data);
    overlay->graph_top = 2 * (recent.frame_time > 0 ? recent.frame_time : status->refresh);
    (void)snprintf(overlay->caption, sizeof overlay->caption, "frame time, 0 to %.*f ms",
                   overlay->graph_top < 0.01 ? 2 : 0, overlay->graph_top * 1e3);
    overlay->columns = columns_of(overlay->text);
    overlay->line = line_height(swapchain, overlay->columns);
    overlay->updated = now;
    overlay->cpu = cpu;
    overlay->generation = vkp_current(swapchain)->number;
    overlay->setup = status->first_of_setup;
}

/* The picture */

static VkpRectangle bar_of(const VkpSwapchain *swapchain, uint64_t number, int64_t left, int64_t width,
                           int64_t bottom) {
    const VkpOverlay *overlay = &swapchain->overlay;
    double before = vkp_frame_times(swapchain->presenter, number - 1)->presented;
    const VkpFrameTimes *frame = vkp_frame_times(swapchain->presenter, number);
    double time = frame->presented - before;
    double share = frame->follows_a_pause ? 0 : fmin(time / overlay->graph_top, 1);
    int64_t height = (int64_t)fmax(share * GRAPH_LINES * overlay->line, overlay->line / 4);
    const VkpColor *color = frame->is_late                  ? &LATE
                            : frame->outcome == VKP_DROPPED ? &DROPPED
                            : frame->outcome == VKP_SHOWN   ? &SHOWN
                                                            : &FAINT;
    return (VkpRectangle){{left, bottom - height, width, height}, *color};
}

static bool draw_panel(VkpSwapchain *swapchain, VkpError *error) {
    double line = swapchain->overlay.line;
    int64_t padding = (int64_t)(PADDING * line), pitch = (int64_t)fmax(line * COLUMNS / 2 / BARS, 1);
    int64_t right = padding + (int64_t)(line * COLUMNS / 2),
            bottom = padding + (int64_t)((TEXT_LINES + 1 + GRAPH_LINES) * line);
    VkpRectangle shapes[1 + BARS];
    shapes[0] = (VkpRectangle){
        {0, 0, 2 * padding + (int64_t)(swapchain->overlay.columns * line / 2), bottom + padding}, PANEL};
    uint32_t count = 1;
    for (uint64_t number = vkp_frame_number(swapchain); count <= BARS && number > 1; count++)
        shapes[count] = bar_of(swapchain, --number, right - count * pitch, pitch - pitch / 4, bottom);
    return vkp_draw_rectangles(swapchain, shapes, count, error);
}

static bool write_at(VkpSwapchain *swapchain, double column, double row, VkpColor color, const char *text,
                     VkpError *error) {
    double line = swapchain->overlay.line;
    VkpPen pen = {(PADDING + column / 2) * line, (PADDING + row) * line, line, color};
    return vkp_draw_text(swapchain, text, strlen(text), &pen, error);
}

bool vkp_draw_overlay(VkpSwapchain *swapchain, VkpError *error) {
    VkpOverlay *overlay = &swapchain->overlay;
    const VkpStatus *status = vkp_status(swapchain->presenter);
    double now = swapchain->frame.acquired->began;
    bool is_stale =
        overlay->generation != vkp_current(swapchain)->number || overlay->setup != status->first_of_setup;
    if (is_stale || now - overlay->updated >= UPDATE_PERIOD) update(swapchain, status, now);
    if (!draw_panel(swapchain, error) || !write_at(swapchain, 0, 0, INK, overlay->text, error) ||
        !write_at(swapchain, 0, TEXT_LINES, FAINT, overlay->caption, error))
        return false;
    return !status->has_source || (write_at(swapchain, COLUMNS - 19, TEXT_LINES, SHOWN, "shown", error) &&
                                   write_at(swapchain, COLUMNS - 13, TEXT_LINES, LATE, "late", error) &&
                                   write_at(swapchain, COLUMNS - 8, TEXT_LINES, DROPPED, "dropped", error));
}

void vkp_overlay_explain(VkpSwapchain *swapchain, VkpText *why) {
    VkpError error;
    if (vkp_frame_follow_swapchain(swapchain) && vkp_current(swapchain)->config.overlay &&
        !vkp_require_shading(swapchain, "drawing it", &error))
        vkp_text_add(why, "; but %s", error.message.data);
}
