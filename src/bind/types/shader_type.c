#include "shader_type.h"

#include "bind/runtime/handle.h"
#include "bind/runtime/scratch.h"
#include "bind/runtime/waiting.h"
#include "bind/values/read.h"
#include "core/draw/glsl_text.h"
#include "core/draw/shader.h"

static int shader_handle(lua_State *L) {
    const VkpShader *shader = bind_check(L, 1, VKP_SHADER);
    return bind_return_handle(L, VKP_HANDLE_BITS(shader->code->program.fragment));
}

static int shader_device(lua_State *L) {
    return bind_return_needed(L, VKP_SHADER, BIND_NEEDED);
}

static const luaL_Reg METHODS[] = {{"handle", shader_handle}, {"device", shader_device}, {NULL, NULL}};

static const BindClass CLASS = {"shader", VKP_SHADER, METHODS, NULL};

int bind_create_shader(lua_State *L) {
    bind_check(L, 1, VKP_DEVICE);
    size_t size = 0;
    const char *source = lua_type(L, 2) == LUA_TSTRING ? lua_tolstring(L, 2, &size) : "";
    if (size > VKP_MAX_SOURCE_BYTES || !vkp_glsl_is_wide(source, size))
        bind_to_string(L, 2, "source", VKP_MAX_SOURCE_BYTES); /* for its complaints */
    BindScratch *scratch = bind_scratch(L, 2);
    bind_new_handle(L, &CLASS, &CLASS);
    bind_allow_interrupt(L);
    BindCtrlC watch;
    VkpShaderSource text = {source, size, bind_watch_ctrl_c(L, &watch)};
    VkpShader *shader =
        vkp_shader_create(bind_check(L, 1, VKP_DEVICE), &text, &scratch->arena, &scratch->error);
    if (!shader) bind_allow_interrupt(L);
    return bind_adopt(L, shader, 1, 0, &scratch->error);
}
