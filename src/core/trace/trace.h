/* vkp.trace: a line on standard error for each call that creates, queries or destroys. No call of an ordinary
 * frame passes through here, so frames cost the same with it on or off. */
#ifndef VKP_TRACE_H
#define VKP_TRACE_H

#include "core/base/names.h"

extern bool vkp_is_tracing;

/* Writes a line, with printf's format. Its arguments are worked out only while tracing. */
#define VKP_TRACE(...) (vkp_is_tracing ? vkp_trace_line(__VA_ARGS__) : (void)0)
void vkp_trace_line(const char *format, ...) VKP_PRINTF(1);

/* Each of the following gives a text for one line, which lasts until that is written. */

const char *vkp_trace_handle(uint64_t bits);
#define VKP_TRACE_OBJECT(handle) vkp_trace_handle(VKP_HANDLE_BITS(handle))
#define VKP_TRACE_POINTER(pointer) vkp_trace_handle((uintptr_t)(pointer))

/* In Vulkan's spelling. */
const char *vkp_trace_value(VkpNameKind kind, uint32_t value);
const char *vkp_trace_flags(VkpNameKind kind, uint32_t flags);

const char *vkp_trace_version(uint32_t version);
const char *vkp_trace_quoted(const char *foreign);
const char *vkp_trace_strings(const char *const *strings, uint32_t count);

/* The result, and unless it is an error what the call gave, which only then is worked out. */
#define VKP_TRACE_OUTCOME(result, given) vkp_trace_outcome(result, (result) >= 0 ? (given) : NULL)
const char *vkp_trace_outcome(VkResult result, const char *given);

/* What the query of a list gave: the count, and the items if it fetched them. `add` spells one out, or is
 * NULL. */
const char *vkp_trace_list(uint32_t count, const void *items, size_t item_size,
                           void (*add)(VkpText *text, const void *item));

/* For an `add`, which must take no text of its own. */
void vkp_trace_add_value(VkpText *text, VkpNameKind kind, uint32_t value);
void vkp_trace_add_flags(VkpText *text, VkpNameKind kind, uint32_t flags);

/* An empty text, to build any other in. */
VkpText *vkp_trace_text(void);

#endif
