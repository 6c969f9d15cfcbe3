#include "painter.h"

#include <stdlib.h>

#include "shaders/compiled.inc"

static const struct {
    const uint32_t *words;
    size_t bytes;
} FRAGMENT_SHADERS[VKP_OWN_PROGRAMS] = {
    [VKP_SOLID_PROGRAM] = {SOLID_FRAG, sizeof SOLID_FRAG},
    [VKP_GLYPH_PROGRAM] = {GLYPH_FRAG, sizeof GLYPH_FRAG},
    [VKP_NEAREST_PROGRAM] = {NEAREST_FRAG, sizeof NEAREST_FRAG},
    [VKP_SMOOTH_PROGRAM] = {SMOOTH_FRAG, sizeof SMOOTH_FRAG},
};

const char *vkp_shader_prelude(void) {
    return PRELUDE;
}

static bool ensure_sampler(VkpPainter *painter, uint32_t binding, VkpError *error) {
    bool is_own = binding == VKP_OWN_BINDING;
    VkSamplerAddressMode edges =
        is_own ? VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE : VK_SAMPLER_ADDRESS_MODE_REPEAT;
    VkSamplerCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_SAMPLER_CREATE_INFO,
        .magFilter = VK_FILTER_LINEAR,
        .minFilter = VK_FILTER_LINEAR,
        .mipmapMode = is_own ? VK_SAMPLER_MIPMAP_MODE_NEAREST : VK_SAMPLER_MIPMAP_MODE_LINEAR,
        .addressModeU = edges,
        .addressModeV = edges,
        .maxLod = VK_LOD_CLAMP_NONE,
    };
    VkSampler *sampler = &painter->samplers[binding];
    return *sampler || VKP_CREATE(vkCreateSampler(painter->base.device, &info, NULL, sampler),
                                  "vkCreateSampler", *sampler, error);
}

static bool create_set_layout(VkpPainter *painter, VkpError *error) {
    VkDescriptorSetLayoutBinding bindings[VKP_BINDINGS];
    for (uint32_t i = 0; i < VKP_BINDINGS; i++) {
        if (!ensure_sampler(painter, i, error)) return false;
        bindings[i] = (VkDescriptorSetLayoutBinding){i, VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER, 1,
                                                     VK_SHADER_STAGE_FRAGMENT_BIT, &painter->samplers[i]};
    }
    VkDescriptorSetLayoutCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO,
        .bindingCount = VKP_BINDINGS,
        .pBindings = bindings,
    };
    return VKP_CREATE(vkCreateDescriptorSetLayout(painter->base.device, &info, NULL, &painter->set_layout),
                      "vkCreateDescriptorSetLayout", painter->set_layout, error);
}

static bool create_layout(VkpPainter *painter, VkpError *error) {
    if (!painter->set_layout && !create_set_layout(painter, error)) return false;
    VkPushConstantRange inputs = {VK_SHADER_STAGE_FRAGMENT_BIT, 0, sizeof(VkpShaderInputs)};
    VkPipelineLayoutCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
        .setLayoutCount = 1,
        .pSetLayouts = &painter->set_layout,
        .pushConstantRangeCount = 1,
        .pPushConstantRanges = &inputs,
    };
    return VKP_CREATE(vkCreatePipelineLayout(painter->base.device, &info, NULL, &painter->base.layout),
                      "vkCreatePipelineLayout", painter->base.layout, error);
}

static void destroy_painter(VkpPainter *painter) {
    VkDevice device = painter->base.device;
    vkp_resource_drop(painter->black);
    for (int i = 0; i < VKP_OWN_PROGRAMS; i++) vkp_program_destroy(&painter->programs[i], device);
    if (painter->base.vertex) vkDestroyShaderModule(device, painter->base.vertex, NULL);
    if (painter->base.layout) vkDestroyPipelineLayout(device, painter->base.layout, NULL);
    if (painter->set_layout) vkDestroyDescriptorSetLayout(device, painter->set_layout, NULL);
    for (int i = 0; i < VKP_BINDINGS; i++)
        if (painter->samplers[i]) vkDestroySampler(device, painter->samplers[i], NULL);
    free(painter);
}

static uint32_t viewport_side(const VkpDevice *device) {
    VkPhysicalDeviceProperties properties;
    vkGetPhysicalDeviceProperties(device->gpu.handle, &properties);
    const uint32_t *most = properties.limits.maxViewportDimensions;
    return vkp_clamp(most[0] < most[1] ? most[0] : most[1], 1, 2 * VKP_MAX_SIDE);
}

VkpPainter *vkp_painter(VkpDevice *device, VkpError *error) {
    if (!device->painter) {
        device->painter = calloc(1, sizeof *device->painter);
        if (!vkp_check_memory(device->painter, error)) return NULL;
        device->destroy_painter = destroy_painter;
        device->painter->base.device = device->handle;
        device->painter->base.viewport_side = viewport_side(device);
        vkp_font_unpack(&device->painter->font);
    }
    VkpPainter *painter = device->painter;
    bool is_ready =
        (painter->base.layout || create_layout(painter, error)) &&
        vkp_shader_module_ensure(device->handle, QUAD_VERT, sizeof QUAD_VERT, &painter->base.vertex, error);
    return is_ready ? painter : NULL;
}

VkpProgram *vkp_own_program(VkpDevice *device, VkpOwnProgram which, VkpError *error) {
    VkpPainter *painter = vkp_painter(device, error);
    if (!painter ||
        !vkp_shader_module_ensure(device->handle, FRAGMENT_SHADERS[which].words,
                                  FRAGMENT_SHADERS[which].bytes, &painter->programs[which].fragment, error))
        return NULL;
    return &painter->programs[which];
}
