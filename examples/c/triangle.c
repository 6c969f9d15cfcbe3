/* The Vulkan Tutorial's triangle. Its chapters on the swap chain, image views, frames in flight and
 * recreation are the calls that begin with vkp_. It runs until the window closes, or for as many frames as
 * its argument says. */
#include "setup.h"

#include <stdlib.h>

static const uint32_t VERTEX_CODE[] = {
#include "triangle.vert.inc"
};

static const uint32_t FRAGMENT_CODE[] = {
#include "triangle.frag.inc"
};

typedef struct {
    float scale[2], angle;
    VkBool32 wants_linear;
} PushConstants;

static const VkPushConstantRange PUSHED = {VK_SHADER_STAGE_VERTEX_BIT | VK_SHADER_STAGE_FRAGMENT_BIT, 0,
                                           sizeof(PushConstants)};

/* What belongs to one swapchain, whose format and size can differ from the last one's. */
typedef struct {
    VkRenderPass pass;
    VkPipeline pipeline;
    uint32_t image_count;
    VkFramebuffer framebuffers[];
} Targets;

static VkpPresenterInfo info;
static VkShaderModule vertex_shader, fragment_shader;
static VkPipelineLayout layout;

static VkRenderPass create_pass(VkFormat format) {
    VkAttachmentDescription attachment = {.format = format,
                                          .samples = VK_SAMPLE_COUNT_1_BIT,
                                          .loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR,
                                          .stencilLoadOp = VK_ATTACHMENT_LOAD_OP_DONT_CARE,
                                          .finalLayout = VK_IMAGE_LAYOUT_PRESENT_SRC_KHR};
    VkAttachmentReference target = {0, VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL};
    VkSubpassDescription subpass = {.colorAttachmentCount = 1, .pColorAttachments = &target};
    VkSubpassDependency after_acquire = {VK_SUBPASS_EXTERNAL,
                                         0,
                                         VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT,
                                         VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT,
                                         0,
                                         VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT,
                                         0};
    VkRenderPassCreateInfo create = {
        VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO, NULL, 0, 1, &attachment, 1, &subpass, 1, &after_acquire};
    VkRenderPass pass;
    CHECK(vkCreateRenderPass(info.device, &create, NULL, &pass));
    return pass;
}

static VkPipeline create_pipeline(VkRenderPass pass, VkExtent2D size) {
    const VkStructureType stage = VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO;
    VkPipelineShaderStageCreateInfo stages[] = {
        {stage, NULL, 0, VK_SHADER_STAGE_VERTEX_BIT, vertex_shader, "main", NULL},
        {stage, NULL, 0, VK_SHADER_STAGE_FRAGMENT_BIT, fragment_shader, "main", NULL}};
    VkViewport viewport = {0, 0, (float)size.width, (float)size.height, 0, 1};
    VkPipelineColorBlendAttachmentState all_channels = {.colorWriteMask = 0xF};
    VkGraphicsPipelineCreateInfo create = {
        VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO,
        .stageCount = 2,
        .pStages = stages,
        .pVertexInputState =
            &(VkPipelineVertexInputStateCreateInfo){
                .sType = VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO},
        .pInputAssemblyState =
            &(VkPipelineInputAssemblyStateCreateInfo){
                VK_STRUCTURE_TYPE_PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO,
                .topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST},
        .pViewportState =
            &(VkPipelineViewportStateCreateInfo){VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_STATE_CREATE_INFO, NULL,
                                                 0, 1, &viewport, 1, &(VkRect2D){.extent = size}},
        .pRasterizationState =
            &(VkPipelineRasterizationStateCreateInfo){
                VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO, .lineWidth = 1},
        .pMultisampleState =
            &(VkPipelineMultisampleStateCreateInfo){VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO,
                                                    .rasterizationSamples = VK_SAMPLE_COUNT_1_BIT},
        .pColorBlendState =
            &(VkPipelineColorBlendStateCreateInfo){VK_STRUCTURE_TYPE_PIPELINE_COLOR_BLEND_STATE_CREATE_INFO,
                                                   .attachmentCount = 1, .pAttachments = &all_channels},
        .layout = layout,
        .renderPass = pass};
    VkPipeline pipeline;
    CHECK(vkCreateGraphicsPipelines(info.device, VK_NULL_HANDLE, 1, &create, NULL, &pipeline));
    return pipeline;
}

/* The presenter keeps them with the swapchain, and says when they may go. */
static const Targets *targets_for(const VkpImage *image) {
    const VkpSwapchainInfo *swapchain = image->swapchain;
    VkExtent2D size = swapchain->config->extent;
    Targets *targets = *swapchain->data;
    if (!targets) {
        targets = *swapchain->data =
            calloc(1, sizeof *targets + swapchain->image_count * sizeof(VkFramebuffer));
        require(targets, "out of memory");
        targets->image_count = swapchain->image_count;
        targets->pass = create_pass((VkFormat)swapchain->config->format);
        targets->pipeline = create_pipeline(targets->pass, size);
    }
    VkFramebufferCreateInfo create = {VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO,
                                      NULL,
                                      0,
                                      targets->pass,
                                      1,
                                      &image->view,
                                      size.width,
                                      size.height,
                                      1};
    if (!targets->framebuffers[image->index])
        CHECK(vkCreateFramebuffer(info.device, &create, NULL, &targets->framebuffers[image->index]));
    return targets;
}

static void free_targets(void *context, void *data) {
    (void)context;
    Targets *targets = data;
    for (uint32_t i = 0; i < targets->image_count; i++)
        vkDestroyFramebuffer(info.device, targets->framebuffers[i], NULL);
    vkDestroyPipeline(info.device, targets->pipeline, NULL);
    vkDestroyRenderPass(info.device, targets->pass, NULL);
    free(targets);
}

static void draw(VkCommandBuffer commands, const VkpImage *image, float angle) {
    const Targets *targets = targets_for(image);
    VkClearValue black = {{{0, 0, 0, 1}}};
    VkRenderPassBeginInfo pass = {VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO,
                                  NULL,
                                  targets->pass,
                                  targets->framebuffers[image->index],
                                  {.extent = image->swapchain->config->extent},
                                  1,
                                  &black};
    CHECK(vkBeginCommandBuffer(
        commands, &(VkCommandBufferBeginInfo){.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO}));
    vkCmdBeginRenderPass(commands, &pass, VK_SUBPASS_CONTENTS_INLINE);
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, targets->pipeline);
    vkCmdPushConstants(commands, layout, PUSHED.stageFlags, 0, PUSHED.size,
                       &(PushConstants){{1, 1}, angle, VK_TRUE});
    vkCmdDraw(commands, 3, 1, 0, 0);
    vkCmdEndRenderPass(commands);
    CHECK(vkEndCommandBuffer(commands));

    VkPipelineStageFlags stage = VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT;
    VkSubmitInfo submit = {
        VK_STRUCTURE_TYPE_SUBMIT_INFO, NULL, 1, &image->wait, &stage, 1, &commands, 1, &image->signal};
    CHECK(vkQueueSubmit(info.queue, 1, &submit, image->fence));
}

static VkShaderModule create_shader(const uint32_t *code, size_t size) {
    VkShaderModuleCreateInfo create = {VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO, NULL, 0, size, code};
    VkShaderModule shader;
    CHECK(vkCreateShaderModule(info.device, &create, NULL, &shader));
    return shader;
}

static VkCommandPool prepare_drawing(VkCommandBuffer commands[VKP_MAX_IN_FLIGHT]) {
    vertex_shader = create_shader(VERTEX_CODE, sizeof VERTEX_CODE);
    fragment_shader = create_shader(FRAGMENT_CODE, sizeof FRAGMENT_CODE);
    VkPipelineLayoutCreateInfo pushes = {VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
                                         .pushConstantRangeCount = 1, .pPushConstantRanges = &PUSHED};
    CHECK(vkCreatePipelineLayout(info.device, &pushes, NULL, &layout));
    VkCommandPoolCreateInfo pool = {VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO, NULL,
                                    VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT, info.queue_family};
    VkCommandBufferAllocateInfo buffers = {VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
                                           .commandBufferCount = VKP_MAX_IN_FLIGHT};
    CHECK(vkCreateCommandPool(info.device, &pool, NULL, &buffers.commandPool));
    CHECK(vkAllocateCommandBuffers(info.device, &buffers, commands));
    return buffers.commandPool;
}

int main(int argc, char **argv) {
    uint64_t frames = argc > 1 ? strtoull(argv[1], NULL, 10) : UINT64_MAX;
    set_up(&info);
    info.free_swapchain_data = free_targets;
    VkCommandBuffer commands[VKP_MAX_IN_FLIGHT];
    VkCommandPool pool = prepare_drawing(commands);

    const uint32_t fifo = VK_PRESENT_MODE_FIFO_KHR;
    VkpSettings settings = {.present_mode = {1, &fifo}, .pacing = VKP_PACED_FOR_LATENCY};
    VkpPresenter *presenter;
    VkpResult result = vkp_presenter_create(&info, &settings, &presenter);
    double began = vkp_time();
    for (VkExtent2D size; result == VKP_OK && frames > 0 && poll_window(&size);
         result = vkp_lasting_failure(presenter)) {
        const VkpImage *image;
        vkp_resize(presenter, size.width, size.height);
        if (vkp_acquire(presenter, 1.0, &image) != VKP_OK) continue;
        draw(commands[image->slot], image, (float)(vkp_show_time(presenter, NULL) - began));
        frames -= vkp_present(presenter) == VKP_OK;
    }
    require(result == VKP_OK, vkp_error_message(presenter));

    vkp_presenter_destroy(presenter);
    vkDestroyCommandPool(info.device, pool, NULL);
    vkDestroyPipelineLayout(info.device, layout, NULL);
    vkDestroyShaderModule(info.device, vertex_shader, NULL);
    vkDestroyShaderModule(info.device, fragment_shader, NULL);
    tear_down(&info);
    return 0;
}
