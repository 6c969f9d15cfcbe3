#include "trace.h"

#include <inttypes.h>
#include <stdio.h>

enum { TEXTS_IN_A_LINE = 16 };

bool vkp_is_tracing;

/* Only the thread that runs Lua makes the calls that are traced. */
VkpText *vkp_trace_text(void) {
    static VkpText texts[TEXTS_IN_A_LINE];
    static uint32_t taken;
    VkpText *text = &texts[taken++ % TEXTS_IN_A_LINE];
    vkp_text_clear(text);
    return text;
}

void vkp_trace_line(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    (void)vfprintf(stderr, format, arguments);
    va_end(arguments);
    (void)fputc('\n', stderr);
    (void)fflush(stderr);
}

const char *vkp_trace_handle(uint64_t bits) {
    if (bits == 0) return "VK_NULL_HANDLE";
    VkpText *text = vkp_trace_text();
    vkp_text_add(text, "0x%" PRIx64, bits);
    return text->data;
}

void vkp_trace_add_value(VkpText *text, VkpNameKind kind, uint32_t value) {
    const VkpName *entry = vkp_name_entry(kind, value);
    if (entry)
        vkp_text_add(text, "%s", entry->spelling);
    else
        vkp_text_add(text, "%d", (int)value);
}

const char *vkp_trace_value(VkpNameKind kind, uint32_t value) {
    VkpText *text = vkp_trace_text();
    vkp_trace_add_value(text, kind, value);
    return text->data;
}

void vkp_trace_add_flags(VkpText *text, VkpNameKind kind, uint32_t flags) {
    uint32_t bits[32], count = vkp_split_flags(flags, bits);
    if (count == 0) vkp_text_add(text, "0");
    for (uint32_t i = 0; i < count; i++) {
        if (i > 0) vkp_text_add(text, " | ");
        vkp_trace_add_value(text, kind, bits[i]);
    }
}

const char *vkp_trace_flags(VkpNameKind kind, uint32_t flags) {
    VkpText *text = vkp_trace_text();
    vkp_trace_add_flags(text, kind, flags);
    return text->data;
}

const char *vkp_trace_version(uint32_t version) {
    VkpText *text = vkp_trace_text();
    vkp_text_add_version(text, version);
    return text->data;
}

const char *vkp_trace_quoted(const char *foreign) {
    if (!foreign) return "NULL";
    VkpText *text = vkp_trace_text();
    vkp_text_add_quoted(text, foreign);
    return text->data;
}

const char *vkp_trace_strings(const char *const *strings, uint32_t count) {
    VkpText *text = vkp_trace_text();
    vkp_text_add(text, "{");
    for (uint32_t i = 0; i < count; i++) {
        vkp_text_add(text, "%s ", i > 0 ? "," : "");
        vkp_text_add_quoted(text, strings[i]);
    }
    vkp_text_add(text, " }");
    return text->data;
}

const char *vkp_trace_outcome(VkResult result, const char *given) {
    VkpText *text = vkp_trace_text();
    vkp_trace_add_value(text, VKP_RESULTS, (uint32_t)result);
    if (given) vkp_text_add(text, ", %s", given);
    return text->data;
}

const char *vkp_trace_list(uint32_t count, const void *items, size_t item_size,
                           void (*add)(VkpText *text, const void *item)) {
    VkpText *text = vkp_trace_text();
    vkp_text_add(text, "%s = %u", items ? "fetched" : "count", count);
    for (uint32_t i = 0; items && add && i < count; i++) {
        vkp_text_add(text, "%s", i > 0 ? ", " : ": ");
        add(text, (const char *)items + i * item_size);
    }
    return text->data;
}
