#include "spirv_cost.h"

#include <math.h>
#include <string.h>

/* Efforts are fitted to the slower of lavapipe and SwiftShader, for each kind of instruction.
 * bench/shaders.lua times the largest shader of each kind that they allow. */
enum {
    BLOCK = 14,
    CALL = 25,
    STORE_TO_PART = 12,
    IMAGE_READ = 115,
    DISCARD = 30,
    DERIVATIVE = 10,
    INTEGER_DIVISION = 110,
    GATHER = 60,
    INSTRUCTIONS_FOR_A_CHOICE = 4
};

/* Mesa's rules, and a guess for a loop whose bounds are not in sight. */
enum {
    MOST_BRANCHED_CHOICES = 16,
    MOST_UNROLLED_TURNS = 32,
    MOST_UNROLLED_OPERATIONS = 832,
    USUAL_TURNS = 4
};

enum { DEEPEST_LOOP = 64 };

typedef struct {
    VkpShaderCost cost; /* of a function */
    bool is_known;
    bool is_in_memory; /* of a variable, because of a variable index */
} Notes;

typedef struct {
    const VkpModule *module;
    Notes *notes;
} Estimate;

/* For each number of its result, by the function's number in GLSL.std.450. */
static double effort_of_function(uint32_t function) {
    static const struct {
        uint8_t first, last, effort;
    } FUNCTIONS[] = {
        {13, 14, 36},  /* sin and cos */
        {15, 24, 90},  /* tan to atanh */
        {25, 26, 140}, /* atan of two, and pow */
        {27, 30, 70},  /* exp to log2 */
        {33, 33, 40},  /* determinant */
        {34, 36, 12},  /* inverse and modf */
        {51, 64, 100}, /* frexp, ldexp, packing and unpacking */
        {66, 75, 6},   /* length to findMSB */
    };
    for (uint32_t i = 0; i < VKP_COUNT(FUNCTIONS); i++)
        if (function >= FUNCTIONS[i].first && function <= FUNCTIONS[i].last) return FUNCTIONS[i].effort;
    return 4;
}

/* How many elements an access chain chooses among while the shader runs: of arrays, or of anything. */
static double choices_of(const VkpModule *module, const uint32_t *chain, bool only_arrays) {
    const uint32_t *type = vkp_pointee_at(module, chain, 3);
    double choices = 1;
    for (uint32_t i = 4; i < *chain >> 16; type = vkp_part_of(module, type, chain, i++))
        if (vkp_opcode(vkp_definition_at(module, chain, i)) != OP_CONSTANT &&
            (!only_arrays || vkp_opcode(type) == OP_TYPE_ARRAY))
            choices *= vkp_element_count(module, type);
    return choices;
}

static VkpShaderCost cost_of_access(const VkpModule *module, const uint32_t *chain) {
    double numbers = vkp_amount_at(module, chain, 1);
    double elements = choices_of(module, chain, true), choices = choices_of(module, chain, false);
    return (VkpShaderCost){
        .instructions = elements > 1 ? elements * (INSTRUCTIONS_FOR_A_CHOICE - 1 + numbers) : 1,
        .effort = choices <= 1                      ? 1
                  : choices > MOST_BRANCHED_CHOICES ? GATHER * numbers * fmax(numbers - 3, 1)
                                                    : choices * (2 + numbers * (3 + numbers)),
    };
}

static double effort_of_variable(const Estimate *estimate, const uint32_t *at) {
    double numbers = vkp_amount_at(estimate->module, at, 1);
    return estimate->notes[vkp_id_at(estimate->module, at, 2)].is_in_memory ? numbers * (20 + numbers / 11)
                                                                            : numbers / 8;
}

static double effort_of_store(const VkpModule *module, const uint32_t *at) {
    bool is_to_part = vkp_opcode(vkp_definition_at(module, at, 1)) == OP_ACCESS_CHAIN;
    return (is_to_part ? STORE_TO_PART : 1) + vkp_amount_at(module, vkp_pointee_at(module, at, 1), 1) / 8;
}

static VkpShaderCost cost_of_instruction(const Estimate *estimate, const uint32_t *at) {
    const VkpModule *module = estimate->module;
    uint32_t opcode = vkp_opcode(at);
    double numbers = vkp_amount_at(module, at, 1); /* of its result, if it has one */
    bool is_large = numbers > SPIRV_NUMBERS_IN_A_MATRIX;
    if (opcode == OP_ACCESS_CHAIN) return cost_of_access(module, at);
    if (opcode == OP_VARIABLE || opcode == OP_FUNCTION_PARAMETER)
        return (VkpShaderCost){1, effort_of_variable(estimate, at), 0};
    if (opcode == OP_LOAD) return (VkpShaderCost){is_large ? numbers : 1, is_large ? 9 * numbers : 1, 0};
    if (opcode == OP_STORE) return (VkpShaderCost){1, effort_of_store(module, at), 0};
    if (opcode == OP_FUNCTION_CALL) return (VkpShaderCost){1, CALL, 0};
    if (opcode == OP_LABEL) return (VkpShaderCost){1, BLOCK, 0};
    if (opcode == OP_KILL) return (VkpShaderCost){1, DISCARD, 1};
    if (opcode >= OP_FIRST_DERIVATIVE && opcode <= OP_LAST_DERIVATIVE)
        return (VkpShaderCost){1, numbers * DERIVATIVE, 1};
    if (opcode == OP_EXT_INST) return (VkpShaderCost){1, numbers * effort_of_function(vkp_operand(at, 4)), 1};
    if (opcode >= OP_FIRST_IMAGE && opcode <= OP_LAST_IMAGE) return (VkpShaderCost){1, IMAGE_READ, 1};
    if (opcode >= OP_FIRST_DIVISION && opcode <= OP_LAST_DIVISION) {
        const uint32_t *type = vkp_definition_at(module, at, 1);
        if (vkp_opcode(type) == OP_TYPE_VECTOR) type = vkp_definition_at(module, type, 2);
        return (VkpShaderCost){1, numbers * (vkp_opcode(type) == OP_TYPE_INT ? INTEGER_DIVISION : 4), 1};
    }
    if (opcode >= OP_VECTOR_TIMES_MATRIX && opcode <= OP_DOT) return (VkpShaderCost){1, numbers * 3, numbers};
    bool computes = opcode > OP_LAST_IMAGE && opcode < OP_PHI;
    return (VkpShaderCost){1, computes ? 1 + numbers / 2 : 1, computes};
}

/* Loops */

typedef struct {
    uint32_t end; /* the label after it */
    double turns;
    VkpShaderCost before; /* the function's */
} Loop;

static double constant_at(const VkpModule *module, const uint32_t *at, uint32_t index) {
    const uint32_t *constant = vkp_definition_at(module, at, index);
    if (vkp_opcode(constant) != OP_CONSTANT) return NAN;
    uint32_t bits = vkp_operand(constant, 3);
    float real;
    memcpy(&real, &bits, sizeof real);
    return vkp_opcode(vkp_definition_at(module, constant, 1)) == OP_TYPE_FLOAT ? (double)real
                                                                               : (double)(int32_t)bits;
}

/* The constant in the first instruction from here on that works on something that was loaded. */
static double constant_after_load(const VkpModule *module, const uint32_t *at) {
    while (at < module->end && vkp_opcode(at) != OP_LOAD) at = vkp_next_instruction(at);
    return at < module->end ? constant_at(module, vkp_next_instruction(at), 4) : NAN;
}

/* As in `for (i = 0; i < 9; i += 2)`, where `start` is the last instruction that stored something. */
static double turns_of(const VkpModule *module, const uint32_t *start, const uint32_t *merge) {
    const uint32_t *step = vkp_definition_at(module, merge, 2);
    if (vkp_opcode(step) != OP_LABEL) return USUAL_TURNS;
    double span = constant_after_load(module, merge) - constant_at(module, start, 2);
    double turns = fabs(span / constant_after_load(module, step));
    if (turns > MOST_UNROLLED_TURNS) return 1;
    return turns >= 0 ? fmax(ceil(turns), 1) : USUAL_TURNS; /* NaN if they are not constants */
}

static void unroll(VkpShaderCost *cost, const Loop *loop) {
    double operations = cost->operations - loop->before.operations;
    if (operations * loop->turns > MOST_UNROLLED_OPERATIONS) return;
    cost->operations += operations * (loop->turns - 1);
    /* The loop's own blocks and its counting go. */
    cost->effort += fmax(cost->effort - loop->before.effort - 4 * BLOCK, 0) * (loop->turns - 1);
}

/* Functions */

static void add(VkpShaderCost *sum, VkpShaderCost more) {
    *sum = (VkpShaderCost){sum->instructions + more.instructions, sum->effort + more.effort,
                           sum->operations + more.operations};
}

// NOLINTNEXTLINE(misc-no-recursion)
static VkpShaderCost cost_of_function(const Estimate *estimate, const uint32_t *at, int depth) {
    const VkpModule *module = estimate->module;
    Notes *notes = &estimate->notes[vkp_id_at(module, at, 2)];
    if (vkp_opcode(at) != OP_FUNCTION || notes->is_known) return notes->cost;
    if (depth > SPIRV_DEEPEST_CALL) return (VkpShaderCost){.instructions = UINT32_MAX};
    notes->is_known = true;
    VkpShaderCost cost = {.effort = -BLOCK}; /* its first block is the caller's */
    Loop loops[DEEPEST_LOOP];
    int open = 0;
    for (const uint32_t *store = at; vkp_opcode(at) != OP_FUNCTION_END; at = vkp_next_instruction(at)) {
        uint32_t opcode = vkp_opcode(at);
        if (opcode == OP_STORE) store = at;
        if (opcode == OP_LABEL && open > 0 && vkp_operand(at, 1) == loops[open - 1].end)
            unroll(&cost, &loops[--open]);
        if (opcode == OP_LOOP_MERGE && open < DEEPEST_LOOP)
            loops[open++] = (Loop){vkp_operand(at, 1), turns_of(module, store, at), cost};
        if (opcode == OP_FUNCTION_CALL)
            add(&cost, cost_of_function(estimate, vkp_definition_at(module, at, 3), depth + 1));
        add(&cost, cost_of_instruction(estimate, at));
    }
    return notes->cost = cost;
}

bool vkp_spirv_cost(const VkpModule *module, VkpArena *arena, VkpShaderCost *cost, VkpError *error) {
    Estimate estimate = {module, vkp_arena_array(arena, module->bound + 1, sizeof(Notes))};
    if (!vkp_check_memory(estimate.notes, error)) return false;
    for (const uint32_t *at = module->first; at < module->end; at = vkp_next_instruction(at))
        if (vkp_opcode(at) == OP_ACCESS_CHAIN && choices_of(module, at, false) > MOST_BRANCHED_CHOICES)
            estimate.notes[vkp_id_at(module, at, 3)].is_in_memory = true;
    *cost = cost_of_function(&estimate, module->main, 0);
    for (const uint32_t *at = module->first; at < module->end; at = vkp_next_instruction(at))
        if (vkp_opcode(at) == OP_VARIABLE && vkp_operand(at, 3) == SPIRV_PRIVATE)
            cost->effort += effort_of_variable(&estimate, at);
    return true;
}
