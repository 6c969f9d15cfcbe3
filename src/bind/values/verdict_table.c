#include "verdict_table.h"

#include "config_table.h"
#include "core/choose/machine.h"
#include "core/device/instance.h"
#include "core/window/window.h"
#include "options.h"
#include "push.h"
#include "support_read.h"

enum { MACHINE = 1, SUPPORT, REQUEST };

/* The request */

static void read_part(const BindReader *reader, const char *key, const BindOptionGroup *group, void *part) {
    bind_read_options(reader, bind_push_option(reader->L, REQUEST, key), group, part);
    lua_pop(reader->L, 1);
}

static void read_request(const BindReader *reader, VkpSetupRequest *request) {
    VkpWindowRequest window = {0};
    VkpInstanceRequest instance = {0};
    read_part(reader, "window", &BIND_WINDOW_OPTIONS, &window);
    read_part(reader, "instance", &BIND_INSTANCE_OPTIONS, &instance);
    read_part(reader, "device", &BIND_DEVICE_OPTIONS, &request->device);
    read_part(reader, "swapchain", &BIND_SETTINGS, &request->swapchain);
    request->window = (VkpWindowFacts){
        .exists = true,
        .transparent = window.transparent == VKP_YES,
        .framebuffer = {window.width ? window.width : VKP_DEFAULT_WIDTH,
                        window.height ? window.height : VKP_DEFAULT_HEIGHT},
    };
    request->api_version = instance.api_version;
    request->layers = instance.layers;
    request->extensions = instance.extensions;
}

/* The machine. Each function leaves its fact on the stack, and is false if the report does not tell it. */

static bool push_fact(lua_State *L, const char *key) {
    return lua_getfield(L, MACHINE, key) != LUA_TNIL;
}

static bool push_table(lua_State *L, const char *key) {
    if (!push_fact(L, key)) return false;
    bind_check_table(L, -1, key);
    return true;
}

static uint32_t read_version(lua_State *L, const char *key) {
    return push_fact(L, key) ? vkp_minor_version((uint32_t)bind_to_integer(L, -1, key, 0, UINT32_MAX)) : 0;
}

static void take_if_in_set(const BindReader *reader, const char *name, VkpStrings *offered) {
    if (lua_getfield(reader->L, -1, name) != LUA_TNIL)
        vkp_strings_add(offered, &reader->scratch->arena, name);
    lua_pop(reader->L, 1);
}

static bool read_set(const BindReader *reader, const char *key, const VkpStrings *wanted,
                     VkpStrings *offered) {
    if (!push_table(reader->L, key)) return false;
    for (uint32_t i = 0; i < wanted->count; i++) take_if_in_set(reader, wanted->items[i], offered);
    return true;
}

static void read_features(lua_State *L, const VkpPreference *wanted, VkpMachine *machine) {
    if (!push_table(L, "features")) return;
    for (const uint32_t *feature = wanted->values; feature < wanted->values + wanted->count; feature++) {
        const char *spelling = vkp_name_entry(VKP_FEATURES, *feature)->spelling;
        machine->tells.features.has[*feature] = lua_getfield(L, -1, spelling) != LUA_TNIL;
        machine->gpu.features.has[*feature] = lua_toboolean(L, -1);
        lua_pop(L, 1);
    }
}

static uint32_t pop_count(lua_State *L, const char *what) {
    uint32_t count = (uint32_t)bind_to_integer(L, -1, what, 0, UINT32_MAX);
    lua_pop(L, 1);
    return count;
}

static void read_families(const BindReader *reader, VkpGpu *gpu) {
    lua_State *L = reader->L;
    if (!push_fact(L, "families")) return;
    gpu->family_count = bind_list_length(L, -1, "families");
    gpu->families = bind_allocate(L, reader->scratch, gpu->family_count, sizeof *gpu->families);
    for (uint32_t i = 0; i < gpu->family_count; i++) {
        lua_rawgeti(L, -1, i + 1);
        bind_check_table(L, -1, "each family");
        lua_getfield(L, -1, "flags");
        gpu->families[i].flags = pop_count(L, "flags");
        lua_getfield(L, -1, "count");
        gpu->families[i].count = pop_count(L, "count");
        lua_getfield(L, -1, "presents");
        gpu->families[i].presents = lua_toboolean(L, -1);
        lua_pop(L, 2);
    }
}

static void read_machine(const BindReader *reader, const VkpSetupRequest *request, VkpMachine *machine) {
    lua_State *L = reader->L;
    VkpGpu *gpu = &machine->gpu;
    int top = lua_gettop(L);
    luaL_checkstack(L, LUA_MINSTACK, "a machine");
    gpu->api_version = read_version(L, "api_version");
    machine->loader_version = read_version(L, "loader_version");
    machine->tells.type = push_fact(L, "type");
    if (machine->tells.type) gpu->type = bind_to_name(L, -1, "type", VKP_GPU_TYPES, NULL);
    machine->tells.memory = push_fact(L, "memory");
    if (machine->tells.memory) gpu->memory = (uint64_t)bind_to_integer(L, -1, "memory", 0, LUA_MAXINTEGER);
    machine->tells.extensions = read_set(reader, "extensions", &request->device.extensions, &gpu->extensions);
    if (machine->tells.extensions) take_if_in_set(reader, VK_KHR_SWAPCHAIN_EXTENSION_NAME, &gpu->extensions);
    machine->tells.layers = read_set(reader, "layers", &request->layers, &machine->layers);
    /* A layer may bring extensions of its own, which are not read. */
    machine->tells.instance_extensions =
        read_set(reader, "instance_extensions", &request->extensions, &machine->instance_extensions) &&
        request->layers.count == 0;
    read_features(L, &request->device.features, machine);
    read_families(reader, gpu);
    lua_settop(L, top);
}

/* The verdict. No Lua may run inside the core, so obstacles wait in the scratch. */

typedef struct Noted {
    struct Noted *next;
    VkpObstacle obstacle;
} Noted;

typedef struct {
    VkpArena *arena;
    Noted *first, *last;
} Notes;

static void note(void *context, VkpObstacle obstacle) {
    Notes *notes = context;
    Noted *noted = vkp_arena_array(notes->arena, 1, sizeof *noted);
    if (!noted) return;
    noted->obstacle =
        (VkpObstacle){obstacle.option, obstacle.item ? vkp_arena_string(notes->arena, obstacle.item) : NULL,
                      vkp_arena_string(notes->arena, obstacle.message)};
    *(notes->last ? &notes->last->next : &notes->first) = noted;
    notes->last = noted;
}

static void push_notes(lua_State *L, const Notes *notes) {
    lua_Integer count = 0;
    lua_newtable(L);
    for (const Noted *noted = notes->first; noted; noted = noted->next) {
        lua_createtable(L, 0, 3);
        bind_set_string(L, "option", noted->obstacle.option);
        bind_set_string(L, "item", noted->obstacle.item);
        bind_set_string(L, "message", noted->obstacle.message);
        lua_rawseti(L, -2, ++count);
    }
}

int bind_judge(lua_State *L) {
    bind_check_table(L, MACHINE, "machine");
    bind_check_table(L, REQUEST, "request");
    BindScratch *scratch = bind_scratch(L, REQUEST);
    VkpMachine *machine = bind_allocate(L, scratch, 1, sizeof *machine);
    VkpSetupRequest *request = bind_allocate(L, scratch, 1, sizeof *request);
    VkpVerdict *verdict = bind_allocate(L, scratch, 1, sizeof *verdict);
    VkpNewNames *names = bind_read_support(L, scratch, SUPPORT, &machine->support);
    /* A name that only other reports offer is an obstacle here, and no misuse. */
    BindReader reader = {.L = L, .scratch = scratch, .new_names = names, .learns_names = true};
    read_request(&reader, request);
    read_machine(&reader, request, machine);

    Notes obstacles = {.arena = &scratch->arena}, unchecked = {.arena = &scratch->arena};
    verdict->obstacles = (VkpObstacleSink){note, &obstacles};
    verdict->unchecked = (VkpObstacleSink){note, &unchecked};
    vkp_judge_machine(machine, request, &scratch->arena, verdict);
    bind_check_scratch(L, scratch);
    push_notes(L, &obstacles);
    push_notes(L, &unchecked);
    return obstacles.first ? 2 : 2 + bind_return_plan(L, &verdict->plan, names);
}
