#include "adoption.h"

#include "options.h"
#include <string.h>

#define OWNER                                                                                                \
    { "owner", BIND_OBJECT, .required = false }

static void read_group(lua_State *L, BindScratch *scratch, int index, BindOptionGroup group, void *record) {
    bind_read_options(&(BindReader){.L = L, .scratch = scratch}, index, &group, record);
}

VkpForeignInstance bind_read_foreign_instance(lua_State *L, BindScratch *scratch, int index) {
    static const BindOption OPTIONS[] = {
        {"handle", BIND_ADDRESS, offsetof(VkpForeignInstance, handle), .required = true},
        {"api_version", BIND_VERSION, .at = offsetof(VkpForeignInstance, api_version)},
        {"extensions", BIND_STRINGS, .at = offsetof(VkpForeignInstance, extensions)},
        OWNER,
    };
    VkpForeignInstance foreign = {.api_version = VK_API_VERSION_1_0};
    read_group(L, scratch, index,
               (BindOptionGroup){"an adopted instance", OPTIONS, .count = VKP_COUNT(OPTIONS)}, &foreign);
    return foreign;
}

static VkpQueuePlace read_place(lua_State *L, BindScratch *scratch, int index, const char *what) {
    static const BindOption OPTIONS[] = {
        {"family", BIND_INTEGER, offsetof(VkpQueuePlace, family), .max = INT32_MAX, .required = true},
        {"index", BIND_INTEGER, offsetof(VkpQueuePlace, index), .max = INT32_MAX},
    };
    VkpQueuePlace place = {0};
    if (!lua_istable(L, index))
        bind_raise_expected(L, index, what, "a table such as { family = 0, index = 0 }");
    read_group(L, scratch, index, (BindOptionGroup){what, OPTIONS, .count = VKP_COUNT(OPTIONS)}, &place);
    return place;
}

static void read_queues(lua_State *L, BindScratch *scratch, int index, VkpForeignDevice *foreign) {
    static const BindOption ROLES[] = {{"graphics", BIND_OBJECT, .required = true},
                                       {"present", BIND_OBJECT, .required = false}};
    if (!lua_istable(L, index))
        bind_raise_expected(L, index, "queues", "a table such as { graphics = { family = 0, index = 0 } }");
    read_group(L, scratch, index, (BindOptionGroup){"queues", ROLES, .count = VKP_COUNT(ROLES)}, foreign);
    foreign->graphics = read_place(L, scratch, bind_push_option(L, index, "graphics"), "queues.graphics");
    int present = bind_push_option(L, index, "present");
    foreign->present =
        lua_isnil(L, present) ? foreign->graphics : read_place(L, scratch, present, "queues.present");
}

static const VkpName EXTENSION_FEATURES[] = {
    {.name = "swapchain_maintenance1", .value = VKP_FEATURE_SWAPCHAIN_MAINTENANCE1},
    {.name = "present_mode_fifo_latest_ready", .value = VKP_FEATURE_FIFO_LATEST_READY},
    {.name = "present_id", .value = VKP_FEATURE_PRESENT_ID},
    {.name = "present_wait", .value = VKP_FEATURE_PRESENT_WAIT},
    {.name = "present_id2", .value = VKP_FEATURE_PRESENT_ID2},
    {.name = "present_wait2", .value = VKP_FEATURE_PRESENT_WAIT2},
    {.name = "present_timing", .value = VKP_FEATURE_PRESENT_TIMING},
    {.name = "present_at_absolute_time", .value = VKP_FEATURE_PRESENT_AT_ABSOLUTE_TIME},
};

static uint32_t extension_feature(const char *name) {
    for (uint32_t i = 0; i < VKP_COUNT(EXTENSION_FEATURES); i++)
        if (strcmp(EXTENSION_FEATURES[i].name, name) == 0) return EXTENSION_FEATURES[i].value;
    return 0;
}

/* One list has the features of Vulkan itself and those of the extensions that we use. */
static void read_features(lua_State *L, BindScratch *scratch, int index, VkpForeignDevice *foreign) {
    if (lua_isnil(L, index)) return;
    VkpStrings names = {0};
    bind_read_value(&(BindReader){.L = L, .scratch = scratch}, index,
                    &(BindOption){"features", BIND_STRINGS, .required = false}, &names);
    uint32_t *core = bind_allocate(L, scratch, names.count, sizeof *core);
    foreign->features.values = core;
    for (uint32_t i = 0; i < names.count; i++) {
        lua_pushstring(L, names.items[i]);
        uint32_t bit = extension_feature(names.items[i]);
        foreign->extension_features |= bit;
        if (!bit) core[foreign->features.count++] = bind_to_name(L, -1, "features", VKP_FEATURES, NULL);
        lua_pop(L, 1);
    }
}

VkpForeignDevice bind_read_foreign_device(lua_State *L, BindScratch *scratch, int index) {
    static const BindOption OPTIONS[] = {
        {"handle", BIND_ADDRESS, offsetof(VkpForeignDevice, handle), .required = true},
        {"gpu", BIND_ADDRESS, offsetof(VkpForeignDevice, gpu), .required = true},
        {"queues", BIND_OBJECT, .required = true},
        {"extensions", BIND_STRINGS, .at = offsetof(VkpForeignDevice, extensions)},
        {"features", BIND_OBJECT, .required = false},
        OWNER,
    };
    VkpForeignDevice foreign = {0};
    int top = lua_gettop(L);
    read_group(L, scratch, index,
               (BindOptionGroup){"an adopted device", OPTIONS, .count = VKP_COUNT(OPTIONS)}, &foreign);
    read_queues(L, scratch, bind_push_option(L, index, "queues"), &foreign);
    read_features(L, scratch, bind_push_option(L, index, "features"), &foreign);
    lua_settop(L, top);
    return foreign;
}

uint64_t bind_read_foreign_surface(lua_State *L, BindScratch *scratch, int index) {
    static const BindOption OPTIONS[] = {
        {"handle", BIND_ADDRESS, .required = true}, {"native", BIND_OBJECT, .required = false}, OWNER};
    uint64_t handle = 0;
    read_group(L, scratch, index,
               (BindOptionGroup){"an adopted surface", OPTIONS, .count = VKP_COUNT(OPTIONS)}, &handle);
    return handle;
}
