/* Reading SPIR-V, as far as a script's compiled shader needs. */
#ifndef VKP_SPIRV_H
#define VKP_SPIRV_H

#include "core/base/arena.h"

typedef struct {
    const uint32_t *words;
    size_t count;
} VkpSpirv;

/* From the SPIR-V specification. */
enum { SPIRV_BOUND_AT = 3, SPIRV_HEADER_WORDS = 5, SPIRV_PRIVATE = 6, SPIRV_FUNCTION = 7 };
enum { SPIRV_NUMBERS_IN_A_MATRIX = 16 };
enum {
    OP_UNDEF = 1,
    OP_NAME = 5,
    OP_EXTENSION = 10,
    OP_EXT_INST_IMPORT = 11,
    OP_EXT_INST = 12,
    OP_ENTRY_POINT = 15,
    OP_CAPABILITY = 17,
    OP_TYPE_BOOL = 20,
    OP_TYPE_INT = 21,
    OP_TYPE_FLOAT = 22,
    OP_TYPE_VECTOR = 23,
    OP_TYPE_MATRIX = 24,
    OP_TYPE_ARRAY = 28,
    OP_TYPE_STRUCT = 30,
    OP_TYPE_POINTER = 32,
    OP_CONSTANT = 43,
    OP_CONSTANT_NULL = 46,
    OP_FUNCTION = 54,
    OP_FUNCTION_PARAMETER = 55,
    OP_FUNCTION_END = 56,
    OP_FUNCTION_CALL = 57,
    OP_VARIABLE = 59,
    OP_LOAD = 61,
    OP_STORE = 62,
    OP_ACCESS_CHAIN = 65,
    OP_COPY_OBJECT = 83,
    OP_FIRST_IMAGE = 87,
    OP_LAST_IMAGE = 98,
    OP_FIRST_DIVISION = 134,
    OP_LAST_DIVISION = 141,
    OP_VECTOR_TIMES_MATRIX = 144,
    OP_DOT = 148,
    OP_FIRST_DERIVATIVE = 207,
    OP_LAST_DERIVATIVE = 215,
    OP_PHI = 245,
    OP_LOOP_MERGE = 246,
    OP_LABEL = 248,
    OP_BRANCH = 249,
    OP_KILL = 252,
};

enum { SPIRV_DEEPEST_CALL = 64 }; /* ours */

/* What is known of an id. */
typedef struct {
    const char *name;
    const uint32_t *definition; /* of a type, a constant, a function, a label or a pointer */
    double amount;              /* the numbers in a type, or a constant's value */
} VkpId;

typedef struct {
    const uint32_t *first, *end, *main;
    VkpId *ids;
    uint32_t bound;
} VkpModule;

/* Fails with io unless the code is whole. */
bool vkp_spirv_read(const VkpSpirv *code, VkpArena *arena, VkpModule *module, VkpError *error);

static inline uint32_t vkp_opcode(const uint32_t *instruction) {
    return *instruction & 0xFFFF;
}

static inline const uint32_t *vkp_next_instruction(const uint32_t *instruction) {
    return instruction + (*instruction >> 16);
}

static inline uint32_t vkp_operand(const uint32_t *instruction, uint32_t index) {
    return index < *instruction >> 16 ? instruction[index] : 0;
}

/* No id is 0, so that one takes whatever is out of range. */
static inline uint32_t vkp_id_at(const VkpModule *module, const uint32_t *instruction, uint32_t index) {
    return vkp_operand(instruction, index) < module->bound ? vkp_operand(instruction, index) : 0;
}

static inline double vkp_amount_at(const VkpModule *module, const uint32_t *instruction, uint32_t index) {
    return module->ids[vkp_id_at(module, instruction, index)].amount;
}

/* What defines an operand, or an instruction that is nothing. */
const uint32_t *vkp_definition_at(const VkpModule *module, const uint32_t *instruction, uint32_t index);

/* The type that an operand points to, and the type of the part of it that an access chain's index chooses. */
const uint32_t *vkp_pointee_at(const VkpModule *module, const uint32_t *instruction, uint32_t index);
const uint32_t *vkp_part_of(const VkpModule *module, const uint32_t *type, const uint32_t *chain,
                            uint32_t index);

/* Of an array, a matrix or a vector; else 0. */
double vkp_element_count(const VkpModule *module, const uint32_t *type);

#endif
