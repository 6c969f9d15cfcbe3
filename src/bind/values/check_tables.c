#include "check_tables.h"

#include "bind/runtime/scratch.h"
#include "bind/runtime/waiting.h"
#include "core/process/tool.h"
#include "core/window/x11_server.h"
#include "push.h"
#include "read.h"

enum { WORDS = 1, INPUT, SECONDS };
enum { LONGEST_WORD = 4096, LONGEST_INPUT = 1 << 24 };

static void set_file(lua_State *L, const char *key, VkpToolFile file) {
    lua_pushlstring(L, file.bytes, file.size);
    lua_setfield(L, -2, key);
}

static const char *name_of(VkpToolOutcome outcome) {
    return outcome == VKP_TOOL_ENDED     ? "ended"
           : outcome == VKP_TOOL_MISSING ? "missing"
           : outcome == VKP_TOOL_CRASHED ? "crashed"
                                         : "timed_out";
}

int bind_run_tool(lua_State *L) {
    BindScratch *scratch = bind_scratch(L, SECONDS);
    VkpToolCall call = {.input = bind_to_string(L, INPUT, "input", LONGEST_INPUT),
                        .timeout = bind_to_number(L, SECONDS, "seconds", 0, BIND_LONGEST_WAIT)};
    uint32_t count = bind_list_length(L, WORDS, "words");
    if (count == 0 || count > VKP_MAX_TOOL_WORDS)
        bind_raise(L, "words must be a list of 1 to %d", VKP_MAX_TOOL_WORDS);
    for (uint32_t i = 0; i < count; i++) {
        lua_rawgeti(L, WORDS, i + 1);
        call.words[i] = bind_to_string(L, -1, "each word", LONGEST_WORD);
    }
    bind_allow_interrupt(L);
    BindCtrlC watch;
    call.interruption = bind_watch_ctrl_c(L, &watch);
    VkpToolResult result;
    if (!vkp_tool_run(&call, &scratch->arena, &result, &scratch->error))
        return bind_failure(L, &scratch->error);
    bind_allow_interrupt(L);
    lua_createtable(L, 0, 5);
    bind_set_string(L, "outcome", name_of(result.outcome));
    bind_set_integer(L, "status", result.status);
    bind_set_integer(L, "signal", result.signal);
    set_file(L, "printed", result.printed);
    set_file(L, "written", result.written);
    return 1;
}

int bind_x11_server(lua_State *L) {
    bind_refuse_forked_child(L);
    int values[VKP_SCREEN_SAVER_VALUES];
    if (!vkp_x11_get_screen_saver(values)) return 0;
    lua_createtable(L, 0, 2);
    bind_set_boolean(L, "is_xwayland", vkp_x11_says_it_is_xwayland());
    lua_createtable(L, VKP_SCREEN_SAVER_VALUES, 0);
    for (int i = 0; i < VKP_SCREEN_SAVER_VALUES; i++) {
        lua_pushinteger(L, values[i]);
        lua_rawseti(L, -2, i + 1);
    }
    lua_setfield(L, -2, "screen_saver");
    return 1;
}

int bind_set_screen_saver(lua_State *L) {
    bind_refuse_forked_child(L);
    bind_check_table(L, 1, "values");
    int values[VKP_SCREEN_SAVER_VALUES];
    for (int i = 0; i < VKP_SCREEN_SAVER_VALUES; i++) {
        lua_rawgeti(L, 1, i + 1);
        values[i] = (int)bind_to_integer(L, -1, "each value", -1, UINT16_MAX);
    }
    vkp_x11_set_screen_saver(values);
    return 0;
}
