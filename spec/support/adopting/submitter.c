/* A renderer that makes its own submissions, for the specs of submit_drawing and share_queues. */
#include <stdbool.h>
#include <stdint.h>
#include <vkpresent.h>

enum { SLOTS = 8, TURNS = 4 };

typedef struct {
    VkQueue queue;
    uint32_t family;
    VkCommandPool pool;
    /* Used again with no fence, on the promise about slots, which validation then checks. */
    VkCommandBuffer commands[SLOTS][TURNS];
    VkRenderPass pass;
    VkFramebuffer framebuffer;
} Submitter;

typedef struct {
    Submitter *submitter;
    VkImageLayout layout;
    lua_Integer turn;
    bool declines, only_passes_on;
    VkpresentLoan loan;
} Job;

static const VkImageSubresourceRange WHOLE = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1};

static void barrier(VkCommandBuffer commands, VkImage image, VkImageLayout from, VkImageLayout to,
                    uint32_t from_family, uint32_t to_family) {
    VkImageMemoryBarrier change = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
        .srcAccessMask = VK_ACCESS_MEMORY_WRITE_BIT,
        .dstAccessMask = VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT,
        .oldLayout = from,
        .newLayout = to,
        .srcQueueFamilyIndex = from_family,
        .dstQueueFamilyIndex = to_family,
        .image = image,
        .subresourceRange = WHOLE,
    };
    vkCmdPipelineBarrier(commands, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, 0,
                         0, NULL, 0, NULL, 1, &change);
}

static void record(VkCommandBuffer commands, const Job *job) {
    const VkpresentLoan *loan = &job->loan;
    const uint32_t none = VK_QUEUE_FAMILY_IGNORED, own = job->submitter->family;
    VkImage image = loan->frame.image;
    bool transfers = loan->owner_family != none;
    vkBeginCommandBuffer(commands,
                         &(VkCommandBufferBeginInfo){.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO});
    if (transfers && loan->frame.layout != VK_IMAGE_LAYOUT_UNDEFINED)
        barrier(commands, image, job->layout, job->layout, loan->owner_family, own);
    barrier(commands, image, loan->frame.layout, VK_IMAGE_LAYOUT_GENERAL, none, none);
    if (!job->only_passes_on)
        vkCmdClearColorImage(commands, image, VK_IMAGE_LAYOUT_GENERAL, &(VkClearColorValue){{1, 0, 1, 1}}, 1,
                             &WHOLE);
    barrier(commands, image, VK_IMAGE_LAYOUT_GENERAL, job->layout, none, none);
    if (transfers) barrier(commands, image, job->layout, job->layout, own, loan->owner_family);
    vkEndCommandBuffer(commands);
}

static VkBool32 submit(void *context, const VkpresentLoan *loan) {
    static const VkPipelineStageFlags STAGES = VK_PIPELINE_STAGE_ALL_COMMANDS_BIT;
    Job *job = context;
    job->loan = *loan;
    if (job->declines) return VK_FALSE;
    VkCommandBuffer commands = job->submitter->commands[loan->frame.slot][job->turn];
    record(commands, job);
    VkSubmitInfo info = {
        VK_STRUCTURE_TYPE_SUBMIT_INFO, NULL, 1, &loan->wait, &STAGES, 1, &commands, 1, &loan->signal};
    return vkQueueSubmit(job->submitter->queue, 1, &info, VK_NULL_HANDLE) == VK_SUCCESS;
}

static void release(void *state, VkDevice device) {
    const Submitter *submitter = state;
    vkDestroyCommandPool(device, submitter->pool, NULL);
    vkDestroyFramebuffer(device, submitter->framebuffer, NULL);
    vkDestroyRenderPass(device, submitter->pass, NULL);
}

static int paint(lua_State *L), clear_view(lua_State *L);

static const luaL_Reg METHODS[] = {{"paint", paint}, {"clear_view", clear_view}, {NULL, NULL}};
static const VkpresentClass SUBMITTER = {"submitter", sizeof(Submitter), METHODS, release};

static void set(lua_State *L, const char *key, uint64_t value) {
    lua_pushinteger(L, (lua_Integer)value);
    lua_setfield(L, -2, key);
}

/* submitter:paint(frame, layout[, how[, turn]]) makes the frame magenta, and gives the answer and the loan.
 */
static int paint(lua_State *L) {
    static const char *const WAYS[] = {"paint", "decline", "pass on", NULL};
    int how = luaL_checkoption(L, 4, "paint", WAYS);
    Job job = {.layout = (VkImageLayout)luaL_checkinteger(L, 3),
               .turn = luaL_optinteger(L, 5, 0) % TURNS,
               .declines = how == 1,
               .only_passes_on = how == 2};
    const VkpresentApi *api = vkpresent_api(L);
    job.submitter = api->check_object(L, 1, &SUBMITTER);
    VkBool32 submitted = api->submit_drawing(
        L, 2, 1, &(VkpresentSubmitter){job.submitter->family, job.layout, submit, &job, !job.only_passes_on});
    lua_pushboolean(L, submitted == VK_TRUE);
    lua_newtable(L);
    set(L, "layout", job.loan.frame.layout);
    set(L, "view", (uint64_t)job.loan.frame.view);
    set(L, "usage", job.loan.usage);
    set(L, "wait", (uint64_t)job.loan.wait);
    set(L, "signal", (uint64_t)job.loan.signal);
    set(L, "owner_family", job.loan.owner_family);
    return 2;
}

/* submitter:clear_view(frame, view, format, grey), once for each submitter. */
static int clear_view(lua_State *L) {
    VkImageView view = (VkImageView)luaL_checkinteger(L, 3);
    VkAttachmentDescription attachment = {.format = (VkFormat)luaL_checkinteger(L, 4),
                                          .samples = VK_SAMPLE_COUNT_1_BIT,
                                          .loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR};
    float grey = (float)luaL_checknumber(L, 5);
    Submitter *submitter = vkpresent_api(L)->check_object(L, 1, &SUBMITTER);
    VkpresentFrame frame;
    vkpresent_api(L)->begin_drawing(L, 2, 1, &frame);
    attachment.initialLayout = attachment.finalLayout = frame.layout;
    VkSubpassDescription subpass = {.colorAttachmentCount = 1,
                                    .pColorAttachments = &(VkAttachmentReference){0, frame.layout}};
    VkRenderPassCreateInfo pass = {
        VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO, NULL, 0, 1, &attachment, 1, &subpass, 0, NULL};
    vkCreateRenderPass(frame.device.device, &pass, NULL, &submitter->pass);
    VkFramebufferCreateInfo target = {VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO,
                                      NULL,
                                      0,
                                      submitter->pass,
                                      1,
                                      &view,
                                      frame.extent.width,
                                      frame.extent.height,
                                      1};
    vkCreateFramebuffer(frame.device.device, &target, NULL, &submitter->framebuffer);
    VkRenderPassBeginInfo begin = {VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO,
                                   NULL,
                                   submitter->pass,
                                   submitter->framebuffer,
                                   {.extent = frame.extent},
                                   1,
                                   &(VkClearValue){.color = {{grey, grey, grey, 1}}}};
    vkCmdBeginRenderPass(frame.commands, &begin, VK_SUBPASS_CONTENTS_INLINE);
    vkCmdEndRenderPass(frame.commands);
    return 0;
}

/* new(device, family, index) */
static int new_submitter(lua_State *L) {
    uint32_t family = (uint32_t)luaL_checkinteger(L, 2), index = (uint32_t)luaL_checkinteger(L, 3);
    VkpresentDevice device;
    Submitter *submitter = vkpresent_api(L)->new_object(L, 1, &SUBMITTER, &device);
    submitter->family = family;
    vkGetDeviceQueue(device.device, family, index, &submitter->queue);
    VkCommandPoolCreateInfo pool = {VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO, NULL,
                                    VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT, family};
    if (vkCreateCommandPool(device.device, &pool, NULL, &submitter->pool) != VK_SUCCESS)
        return luaL_error(L, "no pool");
    VkCommandBufferAllocateInfo buffers = {VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO, NULL,
                                           submitter->pool, VK_COMMAND_BUFFER_LEVEL_PRIMARY, SLOTS * TURNS};
    if (vkAllocateCommandBuffers(device.device, &buffers, submitter->commands[0]) != VK_SUCCESS)
        return luaL_error(L, "no buffers");
    return 1;
}

/* Taking and giving the lock each leave a vkGetDeviceQueue in the test layer's log, beside the call between
 * them. */
static void mark(void *device, uint32_t family, uint32_t index) {
    VkQueue queue;
    vkGetDeviceQueue(device, family, index, &queue);
}

/* share(device[, its_handle]) */
static int share(lua_State *L) {
    VkpresentQueueLock lock = {mark, mark, (void *)(uintptr_t)luaL_optinteger(L, 2, 0)};
    vkpresent_api(L)->share_queues(L, 1, lock.context ? &lock : NULL);
    return 0;
}

int luaopen_submitter(lua_State *L);

int luaopen_submitter(lua_State *L) {
    static const luaL_Reg FUNCTIONS[] = {{"new", new_submitter}, {"share", share}, {NULL, NULL}};
    luaL_newlib(L, FUNCTIONS);
    return 1;
}
