#include "frame_loop.h"

#include "bind/runtime/waiting.h"
#include "bind/values/options.h"
#include "bind/values/push.h"
#include "core/base/clock.h"
#include "core/swapchain/state.h"
#include <math.h>

typedef struct {
    double count, seconds, fps;
} Limits;

typedef struct {
    BindHandle *swapchain; /* kept alive by a user value */
    Limits limits;
    double began, given;
    bool in_body;
} Loop;

static const BindOption OPTIONS[] = {
    {"count", BIND_COUNT, offsetof(Limits, count), .required = false},
    {"seconds", BIND_NUMBER, offsetof(Limits, seconds), .max = 0x1p53},
    {"fps", BIND_NUMBER, offsetof(Limits, fps), .min = VKP_LOWEST_FPS, .max = VKP_HIGHEST_FPS},
};

static const BindOptionGroup GROUP = {"frames", OPTIONS, VKP_COUNT(OPTIONS), sizeof(Limits)};

static void end_body(lua_State *L, Loop *loop) {
    if (!loop->in_body) return;
    loop->in_body = false;
    bind_present_if_open(L, loop->swapchain);
}

static bool should_end(lua_State *L, const Loop *loop, double seconds) {
    const VkpWindow *window = ((const VkpSwapchain *)bind_check_living(L, loop->swapchain))->surface->window;
    return seconds >= loop->limits.seconds || (window && glfwWindowShouldClose(window->handle));
}

/* The loop's cap counts from its own first frame, which therefore does not wait. */
static double cap_of(const Loop *loop) {
    return loop->limits.fps > 0 && loop->given == 0 ? VKP_HIGHEST_FPS : loop->limits.fps;
}

/* The body does not run without a frame, so what only the script could put right would last for ever. */
static void refuse_to_hang(lua_State *L, const Loop *loop, const VkpError *error) {
    const VkpSwapchain *swapchain = bind_check_living(L, loop->swapchain);
    const VkpWindow *window = swapchain->surface->window;
    bool awaits_recreate = error->code == VKP_OUT_OF_DATE && !vkp_config(swapchain->presenter)->auto_recreate;
    bool awaits_show =
        error->code == VKP_NOT_VISIBLE && window && window->hidden && loop->limits.seconds == HUGE_VAL;
    if (awaits_recreate || awaits_show) bind_raise_failure(L, error);
}

static int next_frame(lua_State *L) {
    Loop *loop = lua_touserdata(L, lua_upvalueindex(1));
    VkpError error;
    end_body(L, loop);
    if (loop->given >= loop->limits.count) return 0;
    if (loop->began == 0) loop->began = vkp_now();
    for (;; bind_allow_interrupt(L)) {
        vkp_display_poll(0);
        double seconds = vkp_now() - loop->began;
        if (should_end(L, loop, seconds)) return 0;
        double spare = bind_time_to_spare(bind_check_living(L, loop->swapchain), cap_of(loop));
        if (spare > 0) {
            bind_sleep_a_little(L, spare);
            continue;
        }
        if (bind_acquire(L, lua_upvalueindex(2), BIND_USUAL_WAIT, cap_of(loop), &error)) {
            loop->in_body = true;
            loop->given++;
            /* A paced frame starts when its wait ends, and should show that moment. */
            if (vkp_current(bind_check_living(L, loop->swapchain))->config.pacing != VKP_UNPACED)
                seconds = fmin(vkp_now() - loop->began, loop->limits.seconds);
            lua_pushnumber(L, seconds);
            return 2;
        }
        refuse_to_hang(L, loop, &error);
    }
}

/* The closing value of the for loop. Its second argument is the error, if one ended the loop. */
static int close_loop(lua_State *L) {
    Loop *loop = lua_touserdata(L, 1);
    if (loop->in_body && !lua_isnoneornil(L, 2)) bind_discard_if_open(loop->swapchain);
    end_body(L, loop);
    return 0;
}

int bind_swapchain_frames(lua_State *L) {
    bind_check(L, 1, VKP_SWAPCHAIN);
    Limits limits = {.count = HUGE_VAL, .seconds = HUGE_VAL};
    bind_read_options(&(BindReader){.L = L, .scratch = bind_scratch(L, 2)}, 2, &GROUP, &limits);
    Loop *loop = lua_newuserdatauv(L, sizeof *loop, 1);
    *loop = (Loop){.swapchain = lua_touserdata(L, 1), .limits = limits};
    int loop_at = lua_gettop(L);
    lua_pushvalue(L, 1);
    lua_setiuservalue(L, loop_at, 1);
    lua_createtable(L, 0, 2);
    lua_pushcfunction(L, close_loop);
    lua_setfield(L, -2, "__close");
    bind_set_string(L, "__metatable", "frames");
    lua_setmetatable(L, loop_at);

    lua_pushvalue(L, loop_at);
    lua_pushvalue(L, 1);
    lua_pushcclosure(L, next_frame, 2);
    lua_pushnil(L);
    lua_pushnil(L);
    lua_pushvalue(L, loop_at);
    return 4;
}
