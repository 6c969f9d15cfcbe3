#include "error.h"

#include "names.h"

static const struct {
    VkpResult code;
    const char *name;
} OWN_CODES[] = {
    {VKP_NOT_VISIBLE, "not_visible"},
    {VKP_UNSUPPORTED, "unsupported"},
    {VKP_INVALID_ARGUMENT, "invalid_argument"},
    {VKP_STILL_WAITING, "still_waiting"},
    {VKP_NO_DISPLAY, "no_display"},
    {VKP_NO_DRIVER, "no_driver"},
    {VKP_NO_GPU, "no_gpu"},
    {VKP_IO, "io"},
    {VKP_PARSE, "parse"},
};

const char *vkp_result_name(VkpResult result) {
    for (uint32_t i = 0; i < VKP_COUNT(OWN_CODES); i++)
        if (OWN_CODES[i].code == result) return OWN_CODES[i].name;
    const char *name = vkp_name_of(VKP_RESULTS, (uint32_t)result, NULL);
    return name ? name : "unknown";
}

void vkp_error_set(VkpError *error, VkpResult code, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    error->code = code;
    vkp_text_clear(&error->message);
    vkp_text_add_list(&error->message, format, arguments);
    va_end(arguments);
}

static const char *advice_for(VkResult result) {
    switch (result) {
    case VK_ERROR_OUT_OF_HOST_MEMORY: return "the driver ran out of memory; destroy what you no longer need";
    case VK_ERROR_OUT_OF_DEVICE_MEMORY:
        return "the GPU ran out of memory; try a smaller size or fewer images";
    case VK_ERROR_DEVICE_LOST: return "the GPU was reset or removed; destroy the device and create another";
    case VK_ERROR_SURFACE_LOST_KHR: return "the window system withdrew the surface";
    case VK_ERROR_OUT_OF_DATE_KHR: return "the window changed, and the swapchain no longer fits it";
    case VK_ERROR_NATIVE_WINDOW_IN_USE_KHR: return "something else presents to this window; end that first";
    case VK_TIMEOUT: return "it was not ready in time; try again";
    default: return "run with VKPRESENT_VALIDATION=1 or VK_LOADER_DEBUG=warn to learn more";
    }
}

void vkp_error_from_result(VkpError *error, VkResult result, const char *call) {
    const char *name = vkp_name_of(VKP_RESULTS, (uint32_t)result, NULL);
    if (name)
        vkp_error_set(error, (VkpResult)result, "%s gave %s: %s", call, name, advice_for(result));
    else
        vkp_error_set(error, (VkpResult)result, "%s gave result %d: %s", call, (int)result,
                      advice_for(result));
}
