#include "layer.h"

void *allocate(size_t count, size_t size) {
    void *memory = calloc(count ? count : 1, size);
    if (!memory) abort();
    return memory;
}

void *find_struct(const void *chain, VkStructureType type) {
    const VkBaseInStructure *item = chain;
    while (item && item->sType != type) item = item->pNext;
    return (void *)item;
}

bool has_name(const char *const *names, uint32_t count, const char *name) {
    for (uint32_t i = 0; i < count; i++)
        if (strcmp(names[i], name) == 0) return true;
    return false;
}

VkResult enumerate(const void *items, uint32_t total, size_t size, uint32_t *count, void *out) {
    if (!out || *count > total) *count = total;
    if (out && *count) memcpy(out, items, *count * size);
    return *count < total ? VK_INCOMPLETE : VK_SUCCESS;
}

VkResult worse_result(VkResult a, VkResult b) {
    if (a == VK_SUCCESS || (b < 0 && (a > 0 || a == VK_ERROR_OUT_OF_DATE_KHR))) return b;
    return a;
}
