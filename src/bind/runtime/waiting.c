#include "waiting.h"

#include "core/base/clock.h"
#include "core/draw/finish.h"
#include "core/swapchain/frame.h"
#include <math.h>

static const double SLICE = 0.1;

/* The longest that events go unhandled during a sleep. */
static const double SLEEPING_SLICE = 0.025;

static double slice_of(double remaining) {
    return remaining < SLICE ? remaining : SLICE;
}

static int do_nothing(lua_State *L) {
    (void)L;
    return 0;
}

/* The interpreter answers Ctrl-C by setting a hook, which any call sets off. */
void bind_allow_interrupt(lua_State *L) {
    if (!lua_gethook(L)) return;
    lua_pushcfunction(L, do_nothing);
    lua_call(L, 0, 0);
}

static bool hook_has_changed(void *context) {
    const BindCtrlC *watch = context;
    return lua_gethook(watch->L) != watch->hook;
}

VkpInterruption bind_watch_ctrl_c(lua_State *L, BindCtrlC *watch) {
    *watch = (BindCtrlC){L, lua_gethook(L)};
    return (VkpInterruption){hook_has_changed, watch};
}

void bind_wait_a_little(lua_State *L, double seconds) {
    vkp_display_poll(slice_of(seconds));
    bind_allow_interrupt(L);
}

void bind_sleep_a_little(lua_State *L, double seconds) {
    vkp_sleep(seconds < SLEEPING_SLICE ? seconds : SLEEPING_SLICE);
    vkp_display_poll(0);
    bind_allow_interrupt(L);
}

static void limit_fps(VkpSwapchain *swapchain, double fps) {
    if (fps != swapchain->fps) vkp_limit_fps(swapchain->presenter, swapchain->fps = fps);
}

double bind_time_until_frame(VkpSwapchain *swapchain, double fps) {
    limit_fps(swapchain, fps);
    return vkp_time_until_frame(swapchain->presenter);
}

/* The end of a paced wait is left to acquire, which learns from it. */
double bind_time_to_spare(VkpSwapchain *swapchain, double fps) {
    const VkpConfig *config = vkp_config(swapchain->presenter);
    if (fps == 0 && config->max_fps == 0) return 0;
    double spare = bind_time_until_frame(swapchain, fps);
    if (config->pacing != VKP_UNPACED)
        spare = fmin(spare, vkp_status(swapchain->presenter)->next_due - SLEEPING_SLICE - vkp_now());
    return spare > 0 ? spare : 0;
}

static void raise_if_lasting(lua_State *L, VkpSwapchain *swapchain, VkpError *error) {
    if (swapchain->device->vulkan.lost ||
        !vkp_check_presenter(swapchain, vkp_lasting_failure(swapchain->presenter), error))
        bind_raise_failure(L, error);
}

bool bind_acquire(lua_State *L, int index, double timeout, double fps, VkpError *error) {
    for (;; bind_allow_interrupt(L)) {
        VkpSwapchain *swapchain = bind_check(L, index, VKP_SWAPCHAIN);
        limit_fps(swapchain, fps);
        VkpResult result = vkp_frame_acquire(swapchain, timeout, error);
        if (result == VKP_STILL_WAITING) continue;
        if (result == VKP_OK)
            lua_getiuservalue(L, index, BIND_COMPANION);
        else
            raise_if_lasting(L, swapchain, error);
        return result == VKP_OK;
    }
}

void bind_present_if_open(lua_State *L, const BindHandle *handle) {
    VkpSwapchain *swapchain = bind_living(handle);
    VkpError error;
    if (!swapchain) return;
    bool is_open = vkp_frame_is_open(swapchain);
    if (is_open ? !vkp_finish_and_present(&swapchain, 1, &error) : !swapchain->device->vulkan.lost)
        raise_if_lasting(L, swapchain, &error);
}

void bind_discard_if_open(const BindHandle *handle) {
    VkpSwapchain *swapchain = bind_living(handle);
    if (swapchain) vkp_frame_discard(swapchain);
}
