/* How the core fails: a function returns false or NULL, having filled in a VkpError. */
#ifndef VKP_ERROR_H
#define VKP_ERROR_H

#include "text.h"

/* Codes of the Lua module's own, beside those of the library. */
#define VKP_NO_DISPLAY ((VkpResult)-2100000001)
#define VKP_NO_DRIVER ((VkpResult)-2100000002)
#define VKP_NO_GPU ((VkpResult)-2100000003)
#define VKP_IO ((VkpResult)-2100000004)
#define VKP_PARSE ((VkpResult)-2100000005)

typedef struct {
    VkpResult code;
    VkpText message; /* what was asked, what there is, and what to try */
} VkpError;

void vkp_error_set(VkpError *error, VkpResult code, const char *format, ...) VKP_PRINTF(3);
void vkp_error_from_result(VkpError *error, VkResult result, const char *call);

/* Fills in the error and is false, for `return VKP_FAIL(...)`. */
#define VKP_FAIL(...) (vkp_error_set(__VA_ARGS__), false)

/* A positive result is a failure too: the loader can answer a creation with VK_INCOMPLETE, and no object. */
static inline bool vkp_check(VkResult result, const char *call, VkpError *error) {
    if (result == VK_SUCCESS) return true;
    vkp_error_from_result(error, result, call);
    return false;
}

/* For a call that writes `handle`, which Vulkan leaves undefined on failure: teardown must find it null. */
#define VKP_CREATE(result, call, handle, error)                                                              \
    (vkp_check(result, call, error) || ((handle) = VK_NULL_HANDLE, false))

static inline bool vkp_check_memory(const void *memory, VkpError *error) {
    return memory || VKP_FAIL(error, VKP_OUT_OF_HOST_MEMORY, "out of memory");
}

#endif
