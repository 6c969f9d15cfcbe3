#include "instance_type.h"

#include "bind/runtime/handle.h"
#include "bind/values/adoption.h"
#include "bind/values/gpu_table.h"
#include "bind/values/options.h"
#include "bind/values/push.h"
#include "core/device/physical_device.h"
#include "device_type.h"
#include "surface_type.h"
#include <string.h>

static VkpInstance *self(lua_State *L) {
    return bind_check(L, 1, VKP_INSTANCE);
}

static int instance_handle(lua_State *L) {
    return bind_return_handle(L, (uintptr_t)self(L)->handle);
}

static int instance_api_version(lua_State *L) {
    bind_push_version(L, self(L)->api_version);
    return 1;
}

static int instance_extensions(lua_State *L) {
    BindScratch *scratch = bind_scratch(L, 1);
    return bind_return_strings(L, scratch, &self(L)->extensions);
}

static int instance_layers(lua_State *L) {
    BindScratch *scratch = bind_scratch(L, 1);
    return bind_return_strings(L, scratch, &self(L)->layers);
}

static int instance_messages(lua_State *L) {
    BindScratch *scratch = bind_scratch(L, 1);
    VkpMessages messages;
    if (!vkp_messages_drain(&self(L)->messages, &scratch->arena, &messages, &scratch->error))
        return bind_failure(L, &scratch->error);
    lua_createtable(L, (int)messages.count, 0);
    for (uint32_t i = 0; i < messages.count; i++) {
        lua_createtable(L, 0, 3);
        bind_set_string(L, "severity", messages.items[i].severity);
        bind_set_string(L, "id", messages.items[i].id);
        bind_set_string(L, "text", messages.items[i].text);
        bind_set_report(L, "fields");
        lua_rawseti(L, -2, i + 1);
    }
    bind_set_report(L, "messages");
    lua_pushinteger(L, (lua_Integer)messages.dropped);
    return 2;
}

static int instance_gpus(lua_State *L) {
    bind_check(L, 1, VKP_INSTANCE);
    BindScratch *scratch = bind_scratch(L, 2);
    VkpRequirements *requirements = bind_read_request(L, scratch, 2, &BIND_DEVICE_OPTIONS);
    int surface = bind_push_option(L, 2, "surface");
    const VkpInstance *instance = bind_check(L, 1, VKP_INSTANCE);
    VkpGpus gpus;
    if (!vkp_gpus_list(instance, bind_optional_surface(L, surface, instance), requirements, &scratch->arena,
                       &gpus, &scratch->error))
        return bind_failure(L, &scratch->error);
    lua_createtable(L, (int)gpus.count, 0);
    for (uint32_t i = 0; i < gpus.count; i++) {
        bind_push_gpu(L, &gpus.items[i]);
        lua_rawseti(L, -2, i + 1);
    }
    bind_set_report(L, "gpus");
    return 1;
}

static int instance_inject(lua_State *L) {
    static const char *const NAMES[] = {"out_of_date", "suboptimal", "surface_lost", "device_lost",
                                        "timeout"};
    static const VkResult FAULTS[] = {VK_ERROR_OUT_OF_DATE_KHR, VK_SUBOPTIMAL_KHR, VK_ERROR_SURFACE_LOST_KHR,
                                      VK_ERROR_DEVICE_LOST, VK_TIMEOUT};
    const VkpInstance *instance = self(L);
    VkResult fault = FAULTS[bind_to_choice(L, 2, "fault", NAMES, VKP_COUNT(NAMES))];
    VkpError error;
    bool injected = instance->simulation.is_on
                        ? vkp_simulation_inject(instance->handle, fault, &error)
                        : VKP_FAIL(&error, VKP_UNSUPPORTED,
                                   "only a simulated instance takes a fault; create it with simulate = {}");
    return bind_outcome(L, injected, &error);
}

static void describe(const VkpNode *node, VkpText *text) {
    const VkpInstance *instance = (const VkpInstance *)node;
    vkp_text_add(text, " (Vulkan ");
    vkp_text_add_version(text, instance->api_version);
    for (uint32_t i = 0; i < instance->layers.count; i++)
        vkp_text_add(text, ", %s", instance->layers.items[i]);
    vkp_text_add(text, "%s%s)",
                 vkp_instance_has(instance, VK_KHR_SURFACE_EXTENSION_NAME) ? "" : ", off-screen",
                 instance->is_adopted ? ", adopted" : "");
}

static const luaL_Reg METHODS[] = {
    {"handle", instance_handle},           {"api_version", instance_api_version},
    {"extensions", instance_extensions},   {"layers", instance_layers},
    {"messages", instance_messages},       {"gpus", instance_gpus},
    {"inject", instance_inject},           {"create_surface", bind_create_surface},
    {"create_device", bind_create_device}, {"adopt_surface", bind_adopt_surface},
    {"adopt_device", bind_adopt_device},   {NULL, NULL},
};

static const BindClass CLASS = {"instance", VKP_INSTANCE, METHODS, describe};

/* Lua reads the report. False leaves nil, a message and a code on the stack. */
static bool read_simulation(lua_State *L, VkpInstanceRequest *request) {
    int option = bind_push_option(L, 1, "simulate");
    if (lua_isnil(L, option)) return true;
    lua_getglobal(L, "require");
    lua_pushliteral(L, "vkpresent.simulate");
    lua_call(L, 1, 1);
    lua_getfield(L, -1, "text_for");
    lua_pushvalue(L, option);
    if (lua_pcall(L, 1, 3, 0) != LUA_OK) {
        if (lua_type(L, -1) == LUA_TSTRING &&
            strncmp(lua_tostring(L, -1), "simulate", strlen("simulate")) == 0)
            bind_raise(L, "%s", lua_tostring(L, -1));
        lua_error(L);
    }
    if (lua_isnil(L, -3)) return false;
    request->simulation = bind_to_string(L, -3, "simulate", VKP_LONGEST_SIMULATION);
    return true;
}

int bind_create_instance(lua_State *L) {
    BindScratch *scratch = bind_scratch(L, 1);
    VkpInstanceRequest *request = bind_read_request(L, scratch, 1, &BIND_INSTANCE_OPTIONS);
    if (!read_simulation(L, request)) return 3;
    VkpGraph *graph = &bind_new_handle(L, &CLASS, &CLASS)->state->graph;
    return bind_adopt(L, vkp_instance_create(graph, request, &scratch->arena, &scratch->error), 0, 0,
                      &scratch->error);
}

int bind_adopt_instance(lua_State *L) {
    BindScratch *scratch = bind_scratch(L, 1);
    VkpForeignInstance foreign = bind_read_foreign_instance(L, scratch, 1);
    int owner = bind_push_option(L, 1, "owner");
    VkpGraph *graph = &bind_new_handle(L, &CLASS, &CLASS)->state->graph;
    VkpInstance *instance = vkp_instance_adopt(graph, &foreign, &scratch->error);
    return bind_adopt_foreign(L, instance, instance ? instance->original : NULL, 0, owner, &scratch->error);
}
