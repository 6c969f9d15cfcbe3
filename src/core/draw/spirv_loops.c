#include "spirv_loops.h"

#include <string.h>

enum { MOST_IN_A_ROW = 6 };

typedef struct {
    const VkpModule *module;
    VkpSeparations *separations;
    uint8_t *known; /* for a function, 1 more than study gives */
} Search;

/* It is the branch to a block that starts as a loop does. */
static bool enters_loop(const uint32_t *at) {
    if (vkp_opcode(at) != OP_BRANCH) return false;
    const uint32_t *label = vkp_next_instruction(at);
    return vkp_opcode(label) == OP_LABEL && vkp_opcode(vkp_next_instruction(label)) == OP_LOOP_MERGE;
}

/* Gives the most loops in a row that the function can begin or end with. */
static int study(const Search *search, const uint32_t *at, int depth) { // NOLINT(misc-no-recursion)
    if (vkp_opcode(at) != OP_FUNCTION || at == search->separations->function || depth > SPIRV_DEEPEST_CALL)
        return 0;
    uint8_t *known = &search->known[vkp_id_at(search->module, at, 2)];
    if (*known) return *known - 1;
    *known = 1;
    int row = 0, longest = 0;
    for (; vkp_opcode(at) != OP_FUNCTION_END; at = vkp_next_instruction(at)) {
        int loops = vkp_opcode(at) == OP_FUNCTION_CALL
                        ? study(search, vkp_definition_at(search->module, at, 3), depth + 1)
                        : enters_loop(at);
        bool is_too_long = row + loops > MOST_IN_A_ROW;
        search->separations->goes_before[at - search->module->first] = is_too_long;
        row = is_too_long ? loops : row + loops;
        if (row > longest) longest = row;
    }
    *known = (uint8_t)(longest + 1);
    return longest;
}

bool vkp_spirv_separate_loops(const VkpModule *module, VkpArena *arena, VkpSeparations *separations,
                              VkpError *error) {
    *separations =
        (VkpSeparations){NULL, vkp_arena_array(arena, (size_t)(module->end - module->first), sizeof(bool))};
    Search search = {module, separations, vkp_arena_array(arena, module->bound + 1, 1)};
    if (!vkp_arena_check(arena, error)) return false;
    for (const VkpId *id = module->ids; id < module->ids + module->bound; id++)
        if (id->name && strcmp(id->name, "vkp_separate_loops(") == 0) separations->function = id->definition;
    if (separations->function) study(&search, module->main, 0);
    return true;
}
