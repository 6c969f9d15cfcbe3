#include "spirv.h"

#include <string.h>

enum { MAGIC = 0x07230203, MOST_IDS = 1 << 20 };

const uint32_t *vkp_definition_at(const VkpModule *module, const uint32_t *instruction, uint32_t index) {
    static const uint32_t NOTHING = 1 << 16;
    const uint32_t *definition = module->ids[vkp_id_at(module, instruction, index)].definition;
    return definition ? definition : &NOTHING;
}

const uint32_t *vkp_pointee_at(const VkpModule *module, const uint32_t *instruction, uint32_t index) {
    const uint32_t *pointer = vkp_definition_at(module, instruction, index);
    return vkp_definition_at(module, vkp_definition_at(module, pointer, 1), 3);
}

const uint32_t *vkp_part_of(const VkpModule *module, const uint32_t *type, const uint32_t *chain,
                            uint32_t index) {
    uint32_t member = vkp_operand(vkp_definition_at(module, chain, index), 3);
    return vkp_definition_at(module, type, vkp_opcode(type) == OP_TYPE_STRUCT ? 2 + member : 2);
}

double vkp_element_count(const VkpModule *module, const uint32_t *type) {
    if (vkp_opcode(type) == OP_TYPE_VECTOR || vkp_opcode(type) == OP_TYPE_MATRIX) return vkp_operand(type, 3);
    if (vkp_opcode(type) != OP_TYPE_ARRAY) return 0;
    /* A length that is no plain constant could be anything. */
    return vkp_amount_at(module, type, 3) > 0 ? vkp_amount_at(module, type, 3) : UINT32_MAX;
}

static void note_id(const VkpModule *module, const uint32_t *at) {
    VkpId *first = &module->ids[vkp_id_at(module, at, 1)], *second = &module->ids[vkp_id_at(module, at, 2)];
    uint32_t opcode = vkp_opcode(at), length = *at >> 16;
    if ((opcode >= OP_TYPE_BOOL && opcode <= OP_TYPE_POINTER) || opcode == OP_LABEL) first->definition = at;
    switch (opcode) {
    case OP_NAME:
        if (length > 2 && memchr(at + 2, 0, (length - 2) * sizeof *at)) first->name = (const char *)(at + 2);
        break;
    case OP_TYPE_BOOL:
    case OP_TYPE_INT:
    case OP_TYPE_FLOAT: first->amount = 1; break;
    case OP_TYPE_VECTOR:
    case OP_TYPE_MATRIX:
    case OP_TYPE_ARRAY: first->amount = second->amount * vkp_element_count(module, at); break;
    case OP_TYPE_STRUCT:
        for (uint32_t i = 2; i < length; i++) first->amount += vkp_amount_at(module, at, i);
        break;
    case OP_TYPE_POINTER: first->amount = vkp_amount_at(module, at, 3); break;
    case OP_CONSTANT:
        second->amount = vkp_operand(at, 3);
        second->definition = at;
        break;
    case OP_FUNCTION:
    case OP_FUNCTION_PARAMETER:
    case OP_VARIABLE:
    case OP_ACCESS_CHAIN: second->definition = at; break;
    default: break;
    }
}

static bool is_whole(const VkpSpirv *code) {
    if (code->count <= SPIRV_HEADER_WORDS || code->words[0] != MAGIC ||
        code->words[SPIRV_BOUND_AT] > MOST_IDS)
        return false;
    size_t at = SPIRV_HEADER_WORDS, last = at;
    for (; at < code->count && code->words[at] >> 16 > 0; at += code->words[at] >> 16) last = at;
    return at == code->count && vkp_opcode(code->words + last) == OP_FUNCTION_END;
}

bool vkp_spirv_read(const VkpSpirv *code, VkpArena *arena, VkpModule *module, VkpError *error) {
    if (!is_whole(code))
        return VKP_FAIL(error, VKP_IO, "what glslangValidator wrote is cut short, or is not SPIR-V");
    uint32_t bound = code->words[SPIRV_BOUND_AT];
    *module = (VkpModule){code->words + SPIRV_HEADER_WORDS, code->words + code->count, NULL,
                          vkp_arena_array(arena, bound + 1, sizeof(VkpId)), bound};
    if (!vkp_check_memory(module->ids, error)) return false;
    const uint32_t *entry_point = module->first;
    for (const uint32_t *at = module->first; at < module->end; at = vkp_next_instruction(at)) {
        note_id(module, at);
        if (vkp_opcode(at) == OP_ENTRY_POINT) entry_point = at;
    }
    module->main = vkp_definition_at(module, entry_point, 2);
    return true;
}
