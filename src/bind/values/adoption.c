#include "adoption.h"

#include "options.h"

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

VkpForeignDevice bind_read_foreign_device(lua_State *L, BindScratch *scratch, int index) {
    static const BindOption OPTIONS[] = {
        {"handle", BIND_ADDRESS, offsetof(VkpForeignDevice, handle), .required = true},
        {"gpu", BIND_ADDRESS, offsetof(VkpForeignDevice, gpu), .required = true},
        {"queues", BIND_OBJECT, .required = true},
        {"extensions", BIND_STRINGS, .at = offsetof(VkpForeignDevice, extensions)},
        OWNER,
    };
    VkpForeignDevice foreign = {0};
    int top = lua_gettop(L);
    read_group(L, scratch, index,
               (BindOptionGroup){"an adopted device", OPTIONS, .count = VKP_COUNT(OPTIONS)}, &foreign);
    read_queues(L, scratch, bind_push_option(L, index, "queues"), &foreign);
    lua_settop(L, top);
    return foreign;
}

uint64_t bind_read_foreign_surface(lua_State *L, BindScratch *scratch, int index) {
    static const BindOption OPTIONS[] = {{"handle", BIND_ADDRESS, .required = true}, OWNER};
    uint64_t handle = 0;
    read_group(L, scratch, index,
               (BindOptionGroup){"an adopted surface", OPTIONS, .count = VKP_COUNT(OPTIONS)}, &handle);
    return handle;
}
