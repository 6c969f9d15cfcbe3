#include "frame.h"

#include "retired.h"
#include "views.h"

static VkpFlight *await_flight(VkpPresenter *presenter, double timeout) {
    return vkp_in_flight_await_next(&presenter->in_flight, vkp_chain(presenter)->config.frames_in_flight,
                                    timeout, &presenter->error);
}

bool vkp_frame_hold(VkpPresenter *presenter, double timeout) {
    if (presenter->frame.state == VKP_IMAGE_HELD) return true;
    VkpVulkan *vulkan = &presenter->vulkan;
    VkpChain *chain = vkp_chain(presenter);
    VkpFlight *flight = await_flight(presenter, timeout);
    if (!flight) return false;
    uint32_t index = 0;
    VkResult result =
        vulkan->vkAcquireNextImageKHR(vulkan->device, chain->info.handle, vkp_nanoseconds(timeout),
                                      flight->image_available, VK_NULL_HANDLE, &index);
    if (result == VK_TIMEOUT || result == VK_NOT_READY)
        return VKP_FAIL(&presenter->error, VKP_TIMEOUT,
                        "no image came free in time; the window may be covered. Try again");
    /* Suboptimal does give an image. */
    if (result != VK_SUBOPTIMAL_KHR &&
        !vkp_check_device(vulkan, result, "vkAcquireNextImageKHR", &presenter->error))
        return false;

    VkpFrame *frame = &presenter->frame;
    presenter->in_flight.next++;
    frame->state = VKP_IMAGE_HELD;
    frame->image = &chain->images[index];
    frame->flight = flight;
    frame->wait = flight->image_available;
    frame->suboptimal = result == VK_SUBOPTIMAL_KHR;
    frame->given.index = index;
    if (presenter->chains.retired) vkp_retired_collect(presenter, frame->image);
    return true;
}

/* An image that is used again after a frame that was not presented. An empty submission passes on whatever it
 * waits for, so that the caller always gets a semaphore of the frame's own. */
static bool prepare_again(VkpPresenter *presenter, double timeout) {
    VkpFrame *frame = &presenter->frame;
    bool was_submitted = frame->flight->done.pending;
    if (was_submitted) {
        VkpFlight *flight = await_flight(presenter, timeout);
        if (!flight) return false;
        presenter->in_flight.next++;
        frame->flight = flight;
    }
    VkpSubmission relay = {.wait = frame->wait, .signal = frame->flight->image_available};
    /* Work for a discarded frame has no fence yet, and the caller is promised that its slot is free. */
    VkpVulkan *vulkan = &presenter->vulkan;
    VkQueue queue = presenter->info.queue;
    if (was_submitted ? !vkp_submit_with(vulkan, queue, &relay, VK_NULL_HANDLE, &presenter->error)
                      : !vkp_submit(vulkan, queue, &relay, &frame->flight->done, &presenter->error))
        return false;
    frame->wait = relay.signal;
    return true;
}

bool vkp_frame_open(VkpPresenter *presenter, double timeout) {
    VkpFrame *frame = &presenter->frame;
    VkpChain *chain = vkp_chain(presenter);
    VkpImage *given = &frame->given;
    if (frame->wait != frame->flight->image_available && !prepare_again(presenter, timeout)) return false;
    VkpFence *done = &frame->flight->done;
    if (done->pending && !vkp_fence_wait(&presenter->vulkan, done, timeout, &presenter->error)) return false;
    VkSemaphore *signal =
        vkp_chain_changes_owner(chain) ? &frame->flight->drawn : &frame->image->render_finished;
    if ((!frame->image->view.format && !vkp_view_ensure(chain, given->index, &presenter->error)) ||
        !vkp_semaphore_ensure(&presenter->vulkan, signal, &presenter->error) ||
        !vkp_fence_arm(&presenter->vulkan, done, &presenter->error))
        return false;
    frame->state = VKP_FRAME_OPEN;
    given->image = chain->info.images[given->index];
    given->view = frame->image->view.handle;
    given->slot = (uint32_t)(frame->flight - presenter->in_flight.flights);
    given->wait = frame->wait;
    given->signal = *signal;
    given->fence = done->handle;
    given->number = vkp_next_number(presenter);
    given->swapchain = &chain->info;
    return true;
}

void vkp_frame_note_submitted(VkpPresenter *presenter) {
    VkpFrame *frame = &presenter->frame;
    frame->state = VKP_IMAGE_HELD;
    frame->wait = frame->given.signal;
    frame->flight->done.pending = true;
    frame->flight->submission = ++presenter->in_flight.submissions;
}

/* No transfer is needed on the way back, as the contents are dropped. */
bool vkp_frame_transfer(VkpPresenter *presenter) {
    VkpFrame *frame = &presenter->frame;
    VkpFlight *flight = frame->flight;
    VkpVulkan *vulkan = &presenter->vulkan;
    VkpError *error = &presenter->error;
    if (!vkp_chain_ensure_transfer(vkp_chain(presenter), frame->given.index, error) ||
        !vkp_semaphore_ensure(vulkan, &flight->released, error) ||
        !vkp_semaphore_ensure(vulkan, &frame->image->render_finished, error))
        return false;
    VkpSubmission release = {frame->wait, {frame->image->transfer[0]}, flight->released};
    if (!vkp_submit_with(vulkan, presenter->info.queue, &release, VK_NULL_HANDLE, error)) return false;
    frame->wait = release.signal;
    VkpSubmission take = {frame->wait, {frame->image->transfer[1]}, frame->image->render_finished};
    if (!vkp_submit(vulkan, presenter->info.present_queue, &take, &flight->transferred, error)) return false;
    frame->wait = take.signal;
    return true;
}

/* A semaphore can be neither used again nor destroyed until something has waited for its signal. The fence of
 * that submission also covers whatever the caller has submitted for the image. */
bool vkp_frame_let_go(VkpPresenter *presenter) {
    VkpFrame *frame = &presenter->frame;
    if (frame->state == VKP_NO_IMAGE) return true;
    frame->state = VKP_IMAGE_HELD;
    if (!presenter->vulkan.lost) {
        VkpFence *done = &frame->flight->done;
        if (!vkp_fence_wait(&presenter->vulkan, done, VKP_GPU_TIMEOUT, &presenter->error) ||
            !vkp_submit(&presenter->vulkan, presenter->info.queue, &(VkpSubmission){.wait = frame->wait},
                        done, &presenter->error))
            return false;
        frame->flight->submission = ++presenter->in_flight.submissions;
    }
    frame->state = VKP_NO_IMAGE;
    return true;
}
