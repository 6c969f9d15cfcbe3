#include "arena.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_LISTING_CALLS = 16 };

typedef union VkpBlock {
    union VkpBlock *next;
    VkpAligned alignment;
} VkpBlock;

void *vkp_arena_array(VkpArena *arena, size_t count, size_t size) {
    bool overflows = count > (SIZE_MAX - sizeof(VkpBlock)) / size;
    VkpBlock *block = overflows ? NULL : calloc(1, sizeof(VkpBlock) + count * size);
    if (!block) {
        arena->exhausted = true;
        return NULL;
    }
    block->next = arena->blocks;
    arena->blocks = block;
    return block + 1;
}

void *vkp_arena_copy(VkpArena *arena, const void *items, size_t count, size_t size) {
    void *copy = vkp_arena_array(arena, count, size);
    if (copy && count > 0) memcpy(copy, items, count * size);
    return copy;
}

char *vkp_arena_string(VkpArena *arena, const char *string) {
    return vkp_arena_copy(arena, string, strlen(string) + 1, 1);
}

void vkp_arena_free(VkpArena *arena) {
    while (arena->blocks) {
        VkpBlock *block = arena->blocks;
        arena->blocks = block->next;
        free(block);
    }
    arena->exhausted = false;
}

bool vkp_strings_has(const VkpStrings *strings, const char *string) {
    for (uint32_t i = 0; i < strings->count; i++)
        if (strcmp(strings->items[i], string) == 0) return true;
    return false;
}

static bool grow(VkpStrings *strings, VkpArena *arena) {
    uint32_t capacity = strings->capacity * 2 + 16;
    const char **items = vkp_arena_array(arena, capacity, sizeof *items);
    if (!items) return false;
    for (uint32_t i = 0; i < strings->count; i++) items[i] = strings->items[i];
    strings->items = items;
    strings->capacity = capacity;
    return true;
}

void vkp_strings_add(VkpStrings *strings, VkpArena *arena, const char *string) {
    if (vkp_strings_has(strings, string)) return;
    if (strings->count == strings->capacity && !grow(strings, arena)) return;
    const char *copy = vkp_arena_string(arena, string);
    if (copy) strings->items[strings->count++] = copy;
}

void vkp_strings_add_all(VkpStrings *strings, VkpArena *arena, const VkpStrings *more) {
    for (uint32_t i = 0; i < more->count; i++) vkp_strings_add(strings, arena, more->items[i]);
}

bool vkp_strings_add_offered(VkpStrings *strings, VkpArena *arena, const VkpStrings *offered,
                             const char *string) {
    if (!vkp_strings_has(offered, string)) return false;
    vkp_strings_add(strings, arena, string);
    return true;
}

void vkp_strings_add_listing(VkpStrings *strings, const VkpListing *listing) {
    for (uint32_t i = 0; i < listing->count; i++)
        vkp_strings_add(strings, listing->arena, (const char *)listing->items + i * listing->item_size);
}

bool vkp_listing_continues(VkpListing *listing) {
    if (listing->calls++ == 0 && listing->count == 0) return true;
    if (listing->result < VK_SUCCESS) return false;
    if (listing->items) {
        if (listing->result != VK_INCOMPLETE || listing->calls > MAX_LISTING_CALLS) return false;
        listing->items = NULL;
        return true;
    }
    listing->items = vkp_arena_array(listing->arena, listing->count, listing->item_size);
    if (!listing->items) listing->result = VK_ERROR_OUT_OF_HOST_MEMORY;
    return listing->items != NULL;
}
