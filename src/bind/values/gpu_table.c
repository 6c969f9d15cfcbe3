#include "gpu_table.h"

#include "push.h"

void bind_push_features(lua_State *L, const VkpFeatures *features) {
    uint32_t present[VKP_MAX_FEATURES], count = 0;
    for (uint32_t feature = 0; feature < VKP_MAX_FEATURES; feature++)
        if (features->has[feature]) present[count++] = feature;
    bind_push_names(L, VKP_FEATURES, present, count);
}

static void push_families(lua_State *L, const VkpGpu *gpu) {
    lua_createtable(L, (int)gpu->family_count, 0);
    for (uint32_t i = 0; i < gpu->family_count; i++) {
        lua_createtable(L, 0, 4);
        bind_set_integer(L, "index", i);
        bind_set_integer(L, "count", gpu->families[i].count);
        if (gpu->surface_given) bind_set_boolean(L, "present", gpu->families[i].presents);
        bind_push_flags(L, VKP_QUEUE_FLAGS, gpu->families[i].flags);
        lua_setfield(L, -2, "flags");
        bind_set_report(L, "fields");
        lua_rawseti(L, -2, i + 1);
    }
    bind_set_report(L, "names");
}

void bind_push_gpu(lua_State *L, const VkpGpu *gpu) {
    lua_createtable(L, 0, 12);
    bind_set_integer(L, "index", gpu->index);
    bind_set_string(L, "name", gpu->name);
    bind_set_name(L, "type", VKP_GPU_TYPES, gpu->type);
    bind_set_string(L, "driver", gpu->driver);
    bind_set_integer(L, "memory", (lua_Integer)gpu->memory);
    bind_set_boolean(L, "suitable", gpu->reasons.count == 0);
    bind_set_string(L, "why", gpu->why);
    bind_push_version(L, gpu->api_version);
    lua_setfield(L, -2, "api_version");
    push_families(L, gpu);
    lua_setfield(L, -2, "queue_families");
    bind_push_strings(L, &gpu->extensions);
    lua_setfield(L, -2, "extensions");
    bind_push_features(L, &gpu->features);
    lua_setfield(L, -2, "features");
    bind_push_strings(L, &gpu->reasons);
    lua_setfield(L, -2, "reasons");
    bind_set_report(L, "gpu");
}
