/* A fragment shader, and its pipeline for each way of storing colours that it has drawn to. */
#ifndef VKP_PROGRAM_H
#define VKP_PROGRAM_H

#include "core/swapchain/generation.h"
#include "font.h"

/* An instance of shaders/quad.vert: a rectangle of whole pixels inside the frame. */
typedef struct {
    float left, top, right, bottom;
    float origin[2],
        step[2]; /* where its top left corner lies in the glyph or texture, and a pixel's size there */
    VkpColor color;
    VkpGlyph glyph;
} VkpQuad;

/* The push constants of a script's shader. */
typedef struct {
    float size[2], seconds;
    int32_t frame;
    float mouse[4], date[4], texture_size[2], time_step;
} VkpShaderInputs;

/* What all pipelines of a device share. */
typedef struct {
    VkDevice device;
    VkPipelineLayout layout;
    VkShaderModule vertex;
    /* Quads lie inside the frame, so the largest viewport serves every frame, and a draw need not set it. */
    uint32_t viewport_side;
} VkpPipelineBase;

typedef struct {
    VkShaderModule fragment;
    bool is_from_script; /* it does not blend, and its colours are raw as those of `fill` are */
    struct VkpPipeline *pipelines;
} VkpProgram;

bool vkp_shader_module_ensure(VkDevice device, const uint32_t *words, size_t bytes, VkShaderModule *module,
                              VkpError *error);

/* Finds or makes the pipeline, or gives a null handle. It serves every generation of that format and colour
 * space. */
VkPipeline vkp_program_pipeline(VkpProgram *program, const VkpPipelineBase *base,
                                const VkpGeneration *generation, VkpError *error);
void vkp_program_destroy(VkpProgram *program, VkDevice device);

#endif
