#include "program.h"

#include <stdlib.h>

typedef struct VkpPipeline {
    VkPipeline handle;
    uint32_t format, color_space;
    bool raw;
    struct VkpPipeline *next;
} VkpPipeline;

/* The specialization constants of shaders/encode.glsl, in order, each of four bytes. */
typedef struct {
    VkpMatrix from_light;
    int32_t curve;
    float gamma, offset, knee, slope, brightest;
    VkBool32 undoes_srgb, is_raw;
} VkpShaderEncoding;

enum { CONSTANTS = sizeof(VkpShaderEncoding) / 4 };

static const VkVertexInputBindingDescription INSTANCES = {0, sizeof(VkpQuad), VK_VERTEX_INPUT_RATE_INSTANCE};
static const VkVertexInputAttributeDescription ATTRIBUTES[] = {
    {0, 0, VK_FORMAT_R32G32B32A32_SFLOAT, offsetof(VkpQuad, left)},
    {1, 0, VK_FORMAT_R32G32B32A32_SFLOAT, offsetof(VkpQuad, origin)},
    {2, 0, VK_FORMAT_R32G32B32A32_SFLOAT, offsetof(VkpQuad, color)},
    {3, 0, VK_FORMAT_R32G32B32A32_UINT, offsetof(VkpQuad, glyph)},
};
static const VkPipelineVertexInputStateCreateInfo VERTEX_INPUT = {
    .sType = VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO,
    .vertexBindingDescriptionCount = 1,
    .pVertexBindingDescriptions = &INSTANCES,
    .vertexAttributeDescriptionCount = VKP_COUNT(ATTRIBUTES),
    .pVertexAttributeDescriptions = ATTRIBUTES,
};
static const VkPipelineInputAssemblyStateCreateInfo STRIPS = {
    .sType = VK_STRUCTURE_TYPE_PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO,
    .topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_STRIP,
};
static const VkPipelineRasterizationStateCreateInfo FILLED = {
    .sType = VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO, .lineWidth = 1};
static const VkPipelineMultisampleStateCreateInfo ONE_SAMPLE = {
    .sType = VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO,
    .rasterizationSamples = VK_SAMPLE_COUNT_1_BIT,
};

bool vkp_shader_module_ensure(VkDevice device, const uint32_t *words, size_t bytes, VkShaderModule *module,
                              VkpError *error) {
    VkShaderModuleCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO, .codeSize = bytes, .pCode = words};
    return *module || VKP_CREATE(vkCreateShaderModule(device, &info, NULL, module), "vkCreateShaderModule",
                                 *module, error);
}

static VkpShaderEncoding constants_for(const VkpEncoding *encoding) {
    const VkpConversion *conversion = &encoding->conversion;
    const VkpCurve *curve = &conversion->curve;
    bool format_has_curve = encoding->packing.number == VKP_SRGB;
    bool curves_cancel = format_has_curve && conversion->is_srgb;
    return (VkpShaderEncoding){
        .from_light = conversion->from_light,
        .curve = curves_cancel ? VKP_LINEAR : (int32_t)curve->kind,
        .gamma = curve->gamma,
        .offset = curve->offset,
        .knee = curve->knee,
        .slope = curve->slope,
        .brightest = conversion->brightest,
        .undoes_srgb = format_has_curve && !curves_cancel,
        .is_raw = encoding->raw,
    };
}

static VkPipelineColorBlendAttachmentState premultiplied_over(bool blends) {
    return (VkPipelineColorBlendAttachmentState){
        .blendEnable = blends,
        .srcColorBlendFactor = VK_BLEND_FACTOR_ONE,
        .dstColorBlendFactor = VK_BLEND_FACTOR_ONE_MINUS_SRC_ALPHA,
        .srcAlphaBlendFactor = VK_BLEND_FACTOR_ONE,
        .dstAlphaBlendFactor = VK_BLEND_FACTOR_ONE_MINUS_SRC_ALPHA,
        .colorWriteMask = VK_COLOR_COMPONENT_R_BIT | VK_COLOR_COMPONENT_G_BIT | VK_COLOR_COMPONENT_B_BIT |
                          VK_COLOR_COMPONENT_A_BIT,
    };
}

static VkPipelineShaderStageCreateInfo stage(VkShaderStageFlagBits which, VkShaderModule module,
                                             const VkSpecializationInfo *constants) {
    return (VkPipelineShaderStageCreateInfo){.sType = VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
                                             .stage = which,
                                             .module = module,
                                             .pName = "main",
                                             .pSpecializationInfo = constants};
}

static bool create_pipeline(const VkpProgram *program, const VkpPipelineBase *base,
                            const VkpGeneration *generation, VkPipeline *pipeline, VkpError *error) {
    VkpShaderEncoding values = constants_for(&generation->encoding);
    VkSpecializationMapEntry entries[CONSTANTS];
    for (uint32_t i = 0; i < CONSTANTS; i++) entries[i] = (VkSpecializationMapEntry){i, 4 * i, 4};
    VkSpecializationInfo constants = {CONSTANTS, entries, sizeof values, &values};
    float side = (float)base->viewport_side;
    VkSpecializationInfo side_constant = {1, entries, sizeof side, &side};
    VkPipelineViewportStateCreateInfo viewports = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_STATE_CREATE_INFO,
        .viewportCount = 1,
        .pViewports = &(VkViewport){.width = side, .height = side, .maxDepth = 1},
        .scissorCount = 1,
        .pScissors = &(VkRect2D){.extent = {base->viewport_side, base->viewport_side}},
    };
    VkPipelineShaderStageCreateInfo stages[] = {
        stage(VK_SHADER_STAGE_VERTEX_BIT, base->vertex, &side_constant),
        stage(VK_SHADER_STAGE_FRAGMENT_BIT, program->fragment, &constants)};
    VkPipelineColorBlendAttachmentState target = premultiplied_over(!program->is_from_script);
    VkPipelineColorBlendStateCreateInfo blending = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_COLOR_BLEND_STATE_CREATE_INFO,
        .attachmentCount = 1,
        .pAttachments = &target,
    };
    VkGraphicsPipelineCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO,
        .stageCount = VKP_COUNT(stages),
        .pStages = stages,
        .pVertexInputState = &VERTEX_INPUT,
        .pInputAssemblyState = &STRIPS,
        .pViewportState = &viewports,
        .pRasterizationState = &FILLED,
        .pMultisampleState = &ONE_SAMPLE,
        .pColorBlendState = &blending,
        .layout = base->layout,
        .renderPass = generation->pass,
    };
    return vkp_check(vkCreateGraphicsPipelines(base->device, VK_NULL_HANDLE, 1, &info, NULL, pipeline),
                     "vkCreateGraphicsPipelines", error);
}

static bool require_blending(const VkpGeneration *generation, VkpError *error) {
    VkFormatProperties properties;
    vkGetPhysicalDeviceFormatProperties(generation->device->gpu.handle, (VkFormat)generation->config.format,
                                        &properties);
    if (properties.optimalTilingFeatures & VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BLEND_BIT) return true;
    vkp_error_set(error, VKP_UNSUPPORTED, "draw and text blend, which this GPU cannot do in the format ");
    vkp_text_add_name(&error->message, VKP_FORMATS, generation->config.format);
    vkp_text_add(&error->message, "; choose another, or use blit");
    return false;
}

VkPipeline vkp_program_pipeline(VkpProgram *program, const VkpPipelineBase *base,
                                const VkpGeneration *generation, VkpError *error) {
    const VkpConfig *config = &generation->config;
    for (const VkpPipeline *known = program->pipelines; known; known = known->next)
        if (known->format == config->format && known->color_space == generation->encoding.color_space &&
            known->raw == config->raw_color)
            return known->handle;
    if (!program->is_from_script && !require_blending(generation, error)) return VK_NULL_HANDLE;
    VkpPipeline *made = malloc(sizeof *made);
    if (!vkp_check_memory(made, error)) return VK_NULL_HANDLE;
    *made = (VkpPipeline){VK_NULL_HANDLE, config->format, generation->encoding.color_space, config->raw_color,
                          program->pipelines};
    if (!create_pipeline(program, base, generation, &made->handle, error)) {
        free(made);
        return VK_NULL_HANDLE;
    }
    program->pipelines = made;
    return made->handle;
}

void vkp_program_destroy(VkpProgram *program, VkDevice device) {
    for (VkpPipeline *pipeline = program->pipelines, *next; pipeline; pipeline = next) {
        next = pipeline->next;
        vkDestroyPipeline(device, pipeline->handle, NULL);
        free(pipeline);
    }
    if (program->fragment) vkDestroyShaderModule(device, program->fragment, NULL);
}
