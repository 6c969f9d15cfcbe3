/* A GPU and its features, as the tables that scripts get. */
#ifndef BIND_GPU_TABLE_H
#define BIND_GPU_TABLE_H

#include "bind/runtime/lua_api.h"
#include "core/choose/gpu_ranking.h"

void bind_push_gpu(lua_State *L, const VkpGpu *gpu);
void bind_push_features(lua_State *L, const VkpFeatures *features);

#endif
