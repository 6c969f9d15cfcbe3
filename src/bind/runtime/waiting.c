#include "waiting.h"

#include "core/base/clock.h"
#include "core/draw/finish.h"
#include "core/swapchain/acquire.h"
#include "core/swapchain/frame.h"
#include "core/swapchain/pacing.h"
#include "core/swapchain/timing.h"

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

/* A wait that ends early was ended by something. Some systems' timers run a little short. */
static bool ran_out(double waited, double slice) {
    return waited >= slice * 0.8;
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

/* The end of a paced wait is left to acquire, which learns from it. */
double bind_time_to_spare(VkpSwapchain *swapchain, double fps) {
    vkp_pacing_set_loop_cap(swapchain, fps);
    if (swapchain->timing.pacer.max_fps == 0) return 0;
    double spare = vkp_time_until_frame(swapchain) - (vkp_is_paced(swapchain) ? SLEEPING_SLICE : 0);
    return spare > 0 ? spare : 0;
}

bool bind_acquire(lua_State *L, int index, double timeout, double fps, VkpError *error) {
    double began = vkp_now(), waited = 0;
    VkpSwapchain *swapchain = bind_check(L, index, VKP_SWAPCHAIN);
    vkp_pacing_set_loop_cap(swapchain, fps);
    while (!vkp_acquire(swapchain, slice_of(timeout - waited), began, error)) {
        double before = waited;
        waited = vkp_now() - began;
        if (waited >= timeout || !vkp_error_is(error, "timeout") || !ran_out(waited - before, SLICE)) {
            if (!vkp_acquire_missed(swapchain, timeout - waited, error)) bind_raise_failure(L, error);
            return false;
        }
        bind_allow_interrupt(L);
        swapchain = bind_check(L, index, VKP_SWAPCHAIN);
    }
    lua_getiuservalue(L, index, BIND_COMPANION);
    return true;
}

void bind_present_if_open(lua_State *L, const BindHandle *handle) {
    VkpSwapchain *swapchain = bind_living(handle);
    VkpError error;
    if (!swapchain) return;
    bool has_failed = vkp_frame_is_open(swapchain) && !vkp_finish_and_present(&swapchain, 1, &error);
    if ((has_failed && swapchain->device->lost) || !vkp_presents_get_through(swapchain, &error))
        bind_raise_failure(L, &error);
}

void bind_discard_if_open(const BindHandle *handle) {
    VkpSwapchain *swapchain = bind_living(handle);
    if (swapchain) vkp_frame_discard(swapchain);
}
