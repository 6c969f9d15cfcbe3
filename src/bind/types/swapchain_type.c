#include "swapchain_type.h"

#include "bind/runtime/waiting.h"
#include "bind/values/config_table.h"
#include "bind/values/options.h"
#include "bind/values/push.h"
#include "bind/values/request_table.h"
#include "bind/values/stats_table.h"
#include "core/draw/overlay.h"
#include "core/swapchain/swapchain.h"
#include "frame_loop.h"
#include "frame_type.h"
#include "live.h"
#include "surface_type.h"

static VkpSwapchain *self(lua_State *L) {
    return bind_check(L, 1, VKP_SWAPCHAIN);
}

static int swapchain_handle(lua_State *L) {
    const VkpSwapchainInfo *info = vkp_swapchain(self(L)->presenter);
    return bind_return_handle(L, info ? VKP_HANDLE_BITS(info->handle) : 0);
}

static int swapchain_surface(lua_State *L) {
    return bind_return_needed(L, VKP_SWAPCHAIN, BIND_NEEDED);
}

static int swapchain_device(lua_State *L) {
    return bind_return_needed(L, VKP_SWAPCHAIN, BIND_ALSO_NEEDED);
}

/* Settings */

static int swapchain_config(lua_State *L) {
    VkpPlan *plan = bind_allocate(L, bind_scratch(L, 1), 1, sizeof *plan);
    VkpSwapchain *swapchain = self(L);
    plan->config = *vkp_config(swapchain->presenter);
    for (uint32_t i = 0; i < VKP_FIELDS; i++)
        vkp_text_add(&plan->why.of[i], "%s",
                     vkp_explain(swapchain->presenter, BIND_SETTINGS.options[i].name));
    vkp_overlay_explain(swapchain, &plan->why.overlay);
    return bind_return_plan(L, plan, NULL);
}

static VkpSettings *copy_settings(lua_State *L, BindScratch *scratch) {
    VkpSettings *settings = bind_allocate(L, scratch, 1, sizeof *settings);
    *settings = *vkp_settings(self(L)->presenter);
    vkp_settings_copy_lists(settings, &scratch->arena);
    bind_check_scratch(L, scratch);
    return settings;
}

static int swapchain_configure(lua_State *L) {
    BindScratch *scratch = bind_scratch(L, 2);
    VkpSettings *request = copy_settings(L, scratch);
    /* A new colour space replaces those that earlier formats were paired with. */
    if (lua_istable(L, 2) && lua_getfield(L, 2, "color_space") != LUA_TNIL) request->format_spaces.count = 0;
    bind_read_options(&(BindReader){.L = L, .scratch = scratch, .false_resets = true}, 2,
                      &BIND_SWAPCHAIN_OPTIONS, request);
    int surface = bind_push_option(L, 2, "surface");
    VkpSwapchain *swapchain = self(L);
    if (!lua_isnil(L, surface) && bind_check(L, surface, VKP_SURFACE) != swapchain->surface)
        bind_raise(L, "surface cannot be changed; create another swapchain");
    return bind_outcome(L, vkp_swapchain_configure(swapchain, request, &scratch->error), &scratch->error);
}

static int swapchain_recreate(lua_State *L) {
    VkpError error;
    return bind_outcome(L, vkp_swapchain_recreate(self(L), &error), &error);
}

static int swapchain_explain(lua_State *L) {
    self(L);
    lua_settop(L, 1);
    bind_call_script(L, "vkpresent.printing", "explain", 1);
    return 1;
}

static int swapchain_export(lua_State *L) {
    static const char *const LANGUAGES[] = {"lua", "c", "program"};
    self(L);
    const char *language = LANGUAGES[bind_to_choice(L, 2, "language", LANGUAGES, VKP_COUNT(LANGUAGES))];
    VkpSettings *request = copy_settings(L, bind_scratch(L, 1));
    lua_pushvalue(L, 1);
    lua_pushstring(L, language);
    bind_push_wishes(L, request);
    bind_call_script(L, "vkpresent.export", "export", 3);
    return 1;
}

/* Images */

static uint32_t image_count(const VkpSwapchain *swapchain) {
    const VkpSwapchainInfo *info = vkp_swapchain(swapchain->presenter);
    return info ? info->image_count : 0;
}

static int return_handles(lua_State *L, const uint64_t *handles, uint32_t count) {
    lua_createtable(L, (int)count, 0);
    for (uint32_t i = 0; i < count; i++) {
        lua_pushinteger(L, (lua_Integer)handles[i]);
        lua_rawseti(L, -2, i + 1);
    }
    bind_set_report(L, "names");
    return 1;
}

static int swapchain_images(lua_State *L) {
    BindScratch *scratch = bind_scratch(L, 1);
    const VkpSwapchain *swapchain = self(L);
    uint32_t count = image_count(swapchain);
    uint64_t *handles = bind_allocate(L, scratch, count, sizeof *handles);
    for (uint32_t i = 0; i < count; i++)
        handles[i] = VKP_HANDLE_BITS(vkp_swapchain(swapchain->presenter)->images[i]);
    return return_handles(L, handles, count);
}

static int swapchain_views(lua_State *L) {
    BindScratch *scratch = bind_scratch(L, 2);
    const VkpSwapchain *swapchain = self(L);
    uint32_t count = image_count(swapchain),
             own = count > 0 ? vkp_swapchain(swapchain->presenter)->config->format : 0;
    uint32_t format = lua_isnil(L, 2) ? own : bind_to_name(L, 2, "format", VKP_FORMATS, NULL);
    uint64_t *handles = bind_allocate(L, scratch, count, sizeof *handles);
    for (uint32_t i = 0; i < count; i++) {
        VkImageView view;
        if (!vkp_check_presenter(swapchain,
                                 vkp_image_view(swapchain->presenter, i, (VkFormat)format, 0, &view),
                                 &scratch->error))
            return bind_failure(L, &scratch->error);
        handles[i] = VKP_HANDLE_BITS(view);
    }
    return return_handles(L, handles, count);
}

static int swapchain_image_count(lua_State *L) {
    lua_pushinteger(L, image_count(self(L)));
    return 1;
}

static int swapchain_extent(lua_State *L) {
    const VkpSwapchainInfo *info = vkp_swapchain(self(L)->presenter);
    return bind_return_size(L, info ? info->config->extent : (VkExtent2D){0, 0});
}

static int swapchain_acquire(lua_State *L) {
    double timeout = lua_gettop(L) < 2 || lua_isnil(L, 2)
                         ? BIND_USUAL_WAIT
                         : bind_to_number(L, 2, "timeout", 0, BIND_LONGEST_WAIT);
    VkpError error;
    return bind_acquire(L, 1, timeout, 0, &error) ? 1 : bind_failure(L, &error);
}

static int swapchain_time_until_frame(lua_State *L) {
    lua_pushnumber(L, bind_time_until_frame(self(L), 0));
    return 1;
}

/* Statistics */

static int swapchain_stats(lua_State *L) {
    const VkpSwapchain *swapchain = self(L);
    VkpStats stats = *vkp_stats(swapchain->presenter);
    bind_push_stats(L, &stats, vkp_is_simulated(swapchain));
    return 1;
}

static int swapchain_timeline(lua_State *L) {
    bool is_simulated = vkp_is_simulated(self(L));
    lua_Integer after = lua_isnoneornil(L, 2) ? -1 : bind_to_integer(L, 2, "after", -1, LUA_MAXINTEGER);
    BindScratch *scratch = bind_scratch(L, 1);
    VkpPresenter *presenter = self(L)->presenter;
    const VkpStatus *status = vkp_status(presenter);
    uint64_t first = (uint64_t)after + 1 > status->first_kept ? (uint64_t)after + 1 : status->first_kept;
    uint32_t count = first < status->frames ? (uint32_t)(status->frames - first) : 0;
    VkpFrameTimes *frames = bind_allocate(L, scratch, count, sizeof *frames);
    for (uint32_t i = 0; i < count; i++) frames[i] = *vkp_frame_times(presenter, first + i);
    bind_push_timeline(L, frames, first, count);
    if (is_simulated) bind_set_boolean(L, "simulated", true);
    return 1;
}

static int swapchain_history(lua_State *L) {
    BindHistoryRow *rows = bind_allocate(L, bind_scratch(L, 1), VKP_HISTORY_ROWS, sizeof *rows);
    const VkpSwapchain *swapchain = self(L);
    uint32_t count = 0;
    for (const VkpSetupStats *row;
         count < VKP_HISTORY_ROWS && (row = vkp_history(swapchain->presenter, count)); count++)
        rows[count] = (BindHistoryRow){*row->config, row->image_count, *row->stats};
    bind_push_history(L, rows, count, vkp_is_simulated(swapchain));
    return 1;
}

static int swapchain_reset_stats(lua_State *L) {
    vkp_reset_stats(self(L)->presenter);
    return 0;
}

static void describe(const VkpNode *node, VkpText *text) {
    const VkpSwapchain *swapchain = (const VkpSwapchain *)node;
    const VkpConfig *config = vkp_config(swapchain->presenter);
    vkp_text_add(text, " (%ux%u, ", config->extent.width, config->extent.height);
    vkp_text_add_name(text, VKP_FORMATS, config->format);
    vkp_text_add(text, " in ");
    vkp_text_add_name(text, VKP_COLOR_SPACES, config->color_space);
    vkp_text_add(text, ", ");
    vkp_text_add_name(text, VKP_PRESENT_MODES, config->present_mode);
    vkp_text_add(text, ", %u images)", image_count(swapchain));
}

static const luaL_Reg METHODS[] = {
    {"handle", swapchain_handle},
    {"surface", swapchain_surface},
    {"device", swapchain_device},
    {"config", swapchain_config},
    {"configure", swapchain_configure},
    {"recreate", swapchain_recreate},
    {"explain", swapchain_explain},
    {"export", swapchain_export},
    {"images", swapchain_images},
    {"views", swapchain_views},
    {"image_count", swapchain_image_count},
    {"extent", swapchain_extent},
    {"acquire", swapchain_acquire},
    {"frames", bind_swapchain_frames},
    {"live", bind_swapchain_live},
    {"stats", swapchain_stats},
    {"timeline", swapchain_timeline},
    {"history", swapchain_history},
    {"reset_stats", swapchain_reset_stats},
    {"time_until_frame", swapchain_time_until_frame},
    {NULL, NULL},
};

static const BindClass CLASS = {"swapchain", VKP_SWAPCHAIN, METHODS, describe};

static int push_surface(lua_State *L) {
    int surface = bind_push_option(L, 2, "surface");
    if (!lua_isnil(L, surface)) return surface;
    bind_check(L, 1, VKP_DEVICE);
    lua_getiuservalue(L, 1, BIND_COMPANION);
    if (lua_getfield(L, -1, "surface") == LUA_TNIL)
        bind_raise(L, "surface is missing: pass { surface = surface }");
    return lua_gettop(L);
}

int bind_create_swapchain(lua_State *L) {
    bind_check(L, 1, VKP_DEVICE);
    BindScratch *scratch = bind_scratch(L, 2);
    const VkpSettings *request = bind_read_request(L, scratch, 2, &BIND_SWAPCHAIN_OPTIONS);
    int surface = push_surface(L);
    bind_new_handle(L, &CLASS, &CLASS);
    bind_attach_frame(L);
    VkpDevice *device = bind_check(L, 1, VKP_DEVICE);
    VkpSwapchain *swapchain = vkp_swapchain_create(device, bind_check_surface(L, surface, device->instance),
                                                   request, &scratch->error);
    return bind_adopt(L, swapchain, surface, 1, &scratch->error);
}
