/* Memory for one call. */
#ifndef BIND_SCRATCH_H
#define BIND_SCRATCH_H

#include "core/base/arena.h"
#include "failure.h"

/* It is freed when the call returns or raises. Large things go here and not on the C stack,
 * because a metamethod can call back in. */
typedef struct {
    VkpArena arena;
    VkpError error;
    size_t *counted_in; /* the total that it is counted in, until it is freed */
} BindScratch;

/* Sets the stack to `arguments` values and pushes the scratch, which must stay where it is. */
BindScratch *bind_scratch(lua_State *L, int arguments);
void *bind_allocate(lua_State *L, BindScratch *scratch, size_t count, size_t size);
void bind_check_scratch(lua_State *L, const BindScratch *scratch);

#endif
