/* trials NAME: puts the C library through one trial, and prints what came of it. The library's own
 * allocations come through here. */
#include "setup.h"

#include <malloc.h>
#include <math.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker's names
void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void __real_free(void *memory);
void *__wrap_malloc(size_t size);
void *__wrap_calloc(size_t number, size_t size);
void __wrap_free(void *memory);

static atomic_long allocations, bytes_held;
static long failing_from, failing_to;

static bool may_allocate(void) {
    long number = ++allocations;
    return number < failing_from || number >= failing_to;
}

static void *count(void *memory) {
    bytes_held += (long)malloc_usable_size(memory);
    return memory;
}

void *__wrap_malloc(size_t size) {
    return may_allocate() ? count(__real_malloc(size)) : NULL;
}

void *__wrap_calloc(size_t number, size_t size) {
    return may_allocate() ? count(__real_calloc(number, size)) : NULL;
}

void __wrap_free(void *memory) {
    bytes_held -= (long)malloc_usable_size(memory);
    __real_free(memory);
}
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)

static VkpPresenterInfo info;
static pthread_mutex_t queue_lock = PTHREAD_MUTEX_INITIALIZER;

static void lock_queue(void *context, VkQueue queue, bool take) {
    (void)context, (void)queue;
    (take ? pthread_mutex_lock : pthread_mutex_unlock)(&queue_lock);
}

typedef struct {
    VkpPresenter *presenter;
    VkCommandPool pool;
    VkCommandBuffer commands[VKP_MAX_IN_FLIGHT];
} Loop;

static VkpResult open_loop(Loop *loop, const VkpPresenterInfo *given, const VkpSettings *settings) {
    VkCommandPoolCreateInfo pool = {VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO, NULL,
                                    VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT, info.queue_family};
    CHECK(vkCreateCommandPool(info.device, &pool, NULL, &loop->pool));
    VkCommandBufferAllocateInfo buffers = {VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO, NULL, loop->pool,
                                           0, VKP_MAX_IN_FLIGHT};
    CHECK(vkAllocateCommandBuffers(info.device, &buffers, loop->commands));
    return vkp_presenter_create(given, settings, &loop->presenter);
}

static void close_loop(const Loop *loop) {
    vkp_presenter_destroy(loop->presenter);
    vkDestroyCommandPool(info.device, loop->pool, NULL);
}

static VkpResult submit(const Loop *loop, const VkpImage *image, VkSemaphore signal, VkFence fence) {
    VkCommandBuffer commands = loop->commands[image->slot];
    VkPipelineStageFlags stage = VK_PIPELINE_STAGE_ALL_COMMANDS_BIT;
    VkImageMemoryBarrier barrier = {VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
                                    .newLayout = VK_IMAGE_LAYOUT_PRESENT_SRC_KHR, .image = image->image,
                                    .subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1}};
    barrier.srcQueueFamilyIndex = barrier.dstQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED;
    CHECK(vkBeginCommandBuffer(
        commands, &(VkCommandBufferBeginInfo){.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO}));
    vkCmdPipelineBarrier(commands, stage, stage, 0, 0, NULL, 0, NULL, 1, &barrier);
    CHECK(vkEndCommandBuffer(commands));
    VkSubmitInfo work = {
        VK_STRUCTURE_TYPE_SUBMIT_INFO, NULL, 1, &image->wait, &stage, 1, &commands, 1, &signal};
    lock_queue(NULL, info.queue, true);
    VkResult result = vkQueueSubmit(info.queue, 1, &work, fence);
    lock_queue(NULL, info.queue, false);
    return (VkpResult)result;
}

static const VkpImage *acquire(const Loop *loop) {
    const VkpImage *image;
    require(vkp_acquire(loop->presenter, 1, &image) == VKP_OK, "no frame");
    return image;
}

static void submit_frame(const Loop *loop) {
    const VkpImage *image = acquire(loop);
    require(submit(loop, image, image->signal, image->fence) == VKP_OK, "not submitted");
}

static VkpResult present_frame(const Loop *loop) {
    const VkpImage *image;
    VkpResult result = vkp_acquire(loop->presenter, 1, &image);
    if (result != VKP_OK) return result;
    result = submit(loop, image, image->signal, image->fence);
    if (result == VKP_OK) return vkp_present(loop->presenter);
    vkp_discard(loop->presenter, image->wait, result);
    return result;
}

/* Prints each failure, and then how it ended. */
static void trial_frames(void) {
    Loop loop;
    VkpResult result = open_loop(&loop, &info, NULL);
    for (int frames = 0, tries = 0; result == VKP_OK && frames < 12 && tries < 100; tries++) {
        VkExtent2D size;
        poll_window(&size);
        vkp_resize(loop.presenter, size.width, size.height);
        result = present_frame(&loop);
        if (result == VKP_OK)
            frames++;
        else
            puts(vkp_result_name(result));
        result = vkp_lasting_failure(loop.presenter);
    }
    const VkpConfig *config = vkp_config(loop.presenter);
    if (result == VKP_OK)
        printf("%d frames at %ux%u\n", (int)vkp_stats(loop.presenter)->frames, config->extent.width,
               config->extent.height);
    else
        printf("ended by %s: %s\n", vkp_result_name(result), vkp_error_message(loop.presenter));
    close_loop(&loop);
}

static void live_a_life(void) {
    static const uint32_t FIFO = VK_PRESENT_MODE_FIFO_KHR;
    Loop loop;
    if (open_loop(&loop, &info, NULL) == VKP_OK) {
        present_frame(&loop);
        vkp_configure(loop.presenter, &(VkpSettings){.present_mode = {1, &FIFO}, .timing = VKP_YES});
        present_frame(&loop);
        vkp_explain(loop.presenter, "timing");
        vkp_recreate(loop.presenter);
        vkp_history(loop.presenter, 0);
        failing_to = 0;
        require(present_frame(&loop) == VKP_OK, vkp_error_message(loop.presenter));
    }
    close_loop(&loop);
    require(bytes_held == 0, "memory was leaked");
}

/* Each allocation fails once, and then with all that follow it. */
static void trial_allocations(void) {
    allocations = 0;
    live_a_life();
    long total = allocations;
    for (long number = 0; number < 2 * total; number++) {
        allocations = 0;
        failing_from = number / 2 + 1;
        failing_to = number % 2 ? failing_from + 1 : 2 * total;
        live_a_life();
    }
    printf("%ld\n", total);
}

static void trial_memory(void) {
    Loop loop;
    open_loop(&loop, &info, NULL);
    for (int i = 0; i < 20; i++) require(present_frame(&loop) == VKP_OK, "no frame");
    long before = allocations;
    for (int i = 0; i < 20; i++) present_frame(&loop);
    printf("%ld %ld\n", (long)bytes_held, allocations - before);
    close_loop(&loop);
}

static void *present_on_a_thread(void *given) {
    Loop loop;
    require(open_loop(&loop, given, &(VkpSettings){.timing = VKP_YES}) == VKP_OK, "no presenter");
    for (int i = 0; i < 40; i++)
        require(present_frame(&loop) == VKP_OK && (i % 10 || vkp_recreate(loop.presenter) == VKP_OK),
                "no frame");
    printf("%d\n", (int)vkp_stats(loop.presenter)->frames);
    close_loop(&loop);
    return NULL;
}

static void trial_threads(void) {
    info.lock_queue = lock_queue;
    VkpPresenterInfo other = info;
    open_window(&other, &(VkpExtensions){0});
    other.surface = create_surface(info.instance);
    pthread_t thread;
    pthread_create(&thread, NULL, present_on_a_thread, &other);
    present_on_a_thread(&info);
    pthread_join(thread, NULL);
    vkDestroySurfaceKHR(info.instance, other.surface, NULL);
}

/* Validation objects if the slot's commands, or the caller's semaphore, are still in use afterwards. */
static void trial_discard(void) {
    Loop loop;
    VkSemaphore own;
    open_loop(&loop, &info, NULL);
    CHECK(vkCreateSemaphore(
        info.device, &(VkSemaphoreCreateInfo){.sType = VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO}, NULL, &own));
    require(submit(&loop, acquire(&loop), own, VK_NULL_HANDLE) == VKP_OK, "not submitted");
    vkp_discard(loop.presenter, own, VKP_OK);
    puts(vkp_result_name(present_frame(&loop)));
    vkDestroySemaphore(info.device, own, NULL);
    close_loop(&loop);
}

#define TELL(presenter, call) tell(call, &(presenter))

static void tell(VkpResult result, VkpPresenter *const *presenter) {
    printf("%s: %s\n", vkp_result_name(result), vkp_error_message(*presenter));
}

#define CREATE_WITH(change)                                                                                  \
    do {                                                                                                     \
        VkpPresenterInfo wrong = info;                                                                       \
        VkpSettings settings = {0};                                                                          \
        VkpPresenter *made;                                                                                  \
        (change);                                                                                            \
        TELL(made, vkp_presenter_create(&wrong, &settings, &made));                                          \
        require(vkp_recreate(made) == VKP_INVALID_ARGUMENT && !vkp_stats(made),                              \
                "a failed presenter can be used");                                                           \
        vkp_presenter_destroy(made);                                                                         \
    } while (0)

// NOLINTNEXTLINE(readability-function-cognitive-complexity): a flat list
static void create_wrongly(void) {
    static const uint32_t NINE = 9;
    CREATE_WITH(wrong.instance = NULL);
    CREATE_WITH(wrong.gpu = NULL);
    CREATE_WITH(wrong.device = NULL);
    CREATE_WITH(wrong.surface = VK_NULL_HANDLE);
    CREATE_WITH(wrong.queue = NULL);
    CREATE_WITH(wrong.queue_family = 99);
    CREATE_WITH(wrong.device_extensions.names = NULL);
    CREATE_WITH(settings.frames_in_flight = 9);
    CREATE_WITH(settings.max_fps = NAN);
    CREATE_WITH(settings.pacing = 9);
    CREATE_WITH(settings.clipped = (VkpSwitch)3);
    CREATE_WITH(settings.format.count = 1);
    CREATE_WITH(settings.timing_source = ((VkpPreference){1, &NINE}));
}

static void trial_arguments(void) {
    create_wrongly();
    Loop loop;
    VkpPresenter *none = NULL;
    const VkpImage *image;
    open_loop(&loop, &info, NULL);
    TELL(none, vkp_acquire(NULL, 0, &image));
    TELL(loop.presenter, vkp_acquire(loop.presenter, 0, NULL));
    TELL(loop.presenter, vkp_acquire(loop.presenter, NAN, &image));
    TELL(loop.presenter, vkp_present(loop.presenter));
    TELL(loop.presenter, vkp_limit_fps(loop.presenter, -1));
    TELL(loop.presenter, vkp_configure(loop.presenter, &(VkpSettings){.refreshes_per_frame = 17}));
    submit_frame(&loop);
    TELL(loop.presenter, vkp_present_at(loop.presenter, vkp_time() + 100));
    submit_frame(&loop);
    TELL(loop.presenter, vkp_image_view(loop.presenter, 99, VK_FORMAT_UNDEFINED, 0, &(VkImageView){0}));
    TELL(loop.presenter, vkp_present_together((VkpPresenter *[]){loop.presenter, loop.presenter}, 2, 0));
    /* As programs built with an older header and with a newer one would call it. */
    struct {
        VkpSettings known;
        uint32_t newer;
    } grown = {.known.max_fps = -1};
    require(vkp_configure_sized(loop.presenter, &grown.known, offsetof(VkpSettings, max_fps)) == VKP_OK,
            "shorter");
    grown.known.max_fps = 0;
    require(vkp_configure_sized(loop.presenter, &grown.known, offsetof(__typeof__(grown), newer) + 4) ==
                VKP_OK,
            "longer");
    require(present_frame(&loop) == VKP_OK, "it does not go on working");
    close_loop(&loop);
}

int main(int argc, char **argv) {
    static const struct {
        const char *name;
        void (*run)(void);
    } TRIALS[] = {{"frames", trial_frames},   {"allocations", trial_allocations},
                  {"memory", trial_memory},   {"threads", trial_threads},
                  {"discard", trial_discard}, {"arguments", trial_arguments}};
    set_up(&info);
    for (size_t i = 0; i < sizeof TRIALS / sizeof *TRIALS; i++)
        if (argc == 2 && strcmp(argv[1], TRIALS[i].name) == 0) TRIALS[i].run();
    tear_down(&info);
    return 0;
}
