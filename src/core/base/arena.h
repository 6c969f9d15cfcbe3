/* Memory that is freed all at once, and the lists that are kept in it. */
#ifndef VKP_ARENA_H
#define VKP_ARENA_H

#include "error.h"

typedef struct {
    union VkpBlock *blocks;
    bool exhausted; /* stays set, so that a run of additions needs only one check at its end */
} VkpArena;

/* These give NULL when memory runs out. New memory is zeroed. */
void *vkp_arena_array(VkpArena *arena, size_t count, size_t size);
void *vkp_arena_copy(VkpArena *arena, const void *items, size_t count, size_t size);
char *vkp_arena_string(VkpArena *arena, const char *string);

void vkp_arena_free(VkpArena *arena);

static inline bool vkp_arena_check(const VkpArena *arena, VkpError *error) {
    return vkp_check_memory(arena->exhausted ? NULL : arena, error);
}

/* A set of strings that remembers their order. */
typedef struct {
    const char **items;
    uint32_t count, capacity;
} VkpStrings;

bool vkp_strings_has(const VkpStrings *strings, const char *string);
void vkp_strings_add(VkpStrings *strings, VkpArena *arena, const char *string);
void vkp_strings_add_all(VkpStrings *strings, VkpArena *arena, const VkpStrings *more);

/* Adds `string` if `offered` has it, and says whether it does. */
bool vkp_strings_add_offered(VkpStrings *strings, VkpArena *arena, const VkpStrings *offered,
                             const char *string);

/* Vulkan's two-call enumeration, repeated a bounded number of times while the list changes under it:
 *
 *     VkpListing list = {.arena = arena, .item_size = sizeof(VkThing)};
 *     while (vkp_listing_continues(&list)) list.result = vkEnumerateThings(&list.count, list.items);
 *     if (!vkp_check(list.result, "vkEnumerateThings", error)) return false;
 *
 * A `count` given at the start is a guess, which saves the first call if it is large enough. */
typedef struct {
    VkpArena *arena;
    size_t item_size;
    void *items;
    uint32_t count, calls;
    VkResult result;
} VkpListing;

bool vkp_listing_continues(VkpListing *listing);

/* Adds the names from a finished listing of layers or extensions; both structs begin with the name. */
void vkp_strings_add_listing(VkpStrings *strings, const VkpListing *listing);

#endif
