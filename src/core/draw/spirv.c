#include "spirv.h"

#include <string.h>

enum { MOST_NUMBERS = 1 << 14, MOST_INSTRUCTIONS = 1 << 18, DEEPEST_CALL = 64 };
enum { NUMBERS_IN_A_MATRIX = 16, INSTRUCTIONS_FOR_A_CHOICE = 4 };

/* From the SPIR-V specification. */
enum { MAGIC = 0x07230203, BOUND_AT = 3, HEADER_WORDS = 5, MOST_IDS = 1 << 22 };
enum { MATRIX = 0, SHADER = 1, IMAGE_QUERY = 50, DERIVATIVE_CONTROL = 51 };
enum { PRIVATE_STORAGE = 6, FUNCTION_STORAGE = 7 };
enum {
    OP_NAME = 5,
    OP_EXTENSION = 10,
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
    OP_FUNCTION = 54,
    OP_FUNCTION_PARAMETER = 55,
    OP_FUNCTION_END = 56,
    OP_FUNCTION_CALL = 57,
    OP_VARIABLE = 59,
    OP_LOAD = 61,
    OP_ACCESS_CHAIN = 65,
};

typedef struct {
    const char *name;
    double amount; /* a constant's value, the numbers in a type, or a function's instructions once inlined */
    const uint32_t *body;       /* of a function */
    const uint32_t *definition; /* of a type, a constant or a pointer */
} Id;

typedef struct {
    const uint32_t *end;
    Id *ids;
    uint32_t bound;
    VkpError *error;
} Module;

static uint32_t opcode(const uint32_t *instruction) {
    return *instruction & 0xFFFF;
}

static uint32_t length(const uint32_t *instruction) {
    return *instruction >> 16;
}

static uint32_t operand(const uint32_t *instruction, uint32_t index) {
    return index < length(instruction) ? instruction[index] : 0;
}

/* No id is 0, so that entry takes whatever is out of range. */
static Id *id_at(const Module *module, const uint32_t *instruction, uint32_t index) {
    return &module->ids[operand(instruction, index) < module->bound ? operand(instruction, index) : 0];
}

static void note_id(const Module *module, const uint32_t *at) {
    Id *first = id_at(module, at, 1), *second = id_at(module, at, 2);
    const Id *third = id_at(module, at, 3);
    if (opcode(at) >= OP_TYPE_BOOL && opcode(at) <= OP_TYPE_POINTER) first->definition = at;
    switch (opcode(at)) {
    case OP_NAME:
        if (length(at) > 2 && memchr(at + 2, 0, (length(at) - 2) * sizeof *at))
            first->name = (const char *)(at + 2);
        break;
    case OP_TYPE_BOOL:
    case OP_TYPE_INT:
    case OP_TYPE_FLOAT: first->amount = 1; break;
    case OP_TYPE_VECTOR:
    case OP_TYPE_MATRIX: first->amount = second->amount * operand(at, 3); break;
    /* A length that is no plain constant could be anything. */
    case OP_TYPE_ARRAY:
        first->amount = second->amount * (third->amount > 0 ? third->amount : UINT32_MAX);
        break;
    case OP_TYPE_STRUCT:
        for (uint32_t i = 2; i < length(at); i++) first->amount += id_at(module, at, i)->amount;
        break;
    case OP_TYPE_POINTER: first->amount = third->amount; break;
    case OP_CONSTANT:
        second->amount = operand(at, 3);
        second->definition = at;
        break;
    case OP_VARIABLE:
    case OP_FUNCTION_PARAMETER:
    case OP_ACCESS_CHAIN: second->definition = at; break;
    case OP_FUNCTION: second->body = at; break;
    default: break;
    }
}

static bool refuse_variable(const Module *module, const char *name) {
    vkp_error_set(module->error, "parse", "the shader's variable ");
    vkp_text_add_quoted(&module->error->message, name);
    return false;
}

static bool check_variable(const Module *module, const uint32_t *at) {
    static const char *const OURS[] = {"gl_FragCoord", "iChannel0",   "vkp_inputs", "vkp_result",
                                       "vkp_corner",   "vkp_mapping", "vkp_color",  "vkp_dots"};
    const char *name = id_at(module, at, 2)->name ? id_at(module, at, 2)->name : "";
    bool is_plain = operand(at, 3) == PRIVATE_STORAGE || operand(at, 3) == FUNCTION_STORAGE;
    for (uint32_t i = 0; i < VKP_COUNT(OURS) && !is_plain; i++)
        if (strcmp(name, OURS[i]) == 0) return true;
    if (is_plain && id_at(module, at, 1)->amount <= MOST_NUMBERS) return true;
    refuse_variable(module, name);
    if (is_plain)
        vkp_text_add(&module->error->message, " is too large: the limit is %d numbers", MOST_NUMBERS);
    else
        vkp_text_add(&module->error->message,
                     " is an input or output of its own, but there are only iResolution, "
                     "iTime, iFrame, iMouse, iChannel0 and mainImage's arguments");
    return false;
}

static bool check_instruction(const Module *module, const uint32_t *at) {
    if (opcode(at) == OP_VARIABLE) return check_variable(module, at);
    uint32_t wanted = operand(at, 1);
    bool is_basic =
        wanted == MATRIX || wanted == SHADER || wanted == IMAGE_QUERY || wanted == DERIVATIVE_CONTROL;
    if (opcode(at) != OP_EXTENSION && (opcode(at) != OP_CAPABILITY || is_basic)) return true;
    return VKP_FAIL(module->error, "parse",
                    "the shader needs an optional feature of the GPU, such as double or an extension");
}

/* What defines an operand, or an instruction that is nothing. */
static const uint32_t *definition_of(const Module *module, const uint32_t *instruction, uint32_t index) {
    static const uint32_t NOTHING = 0;
    const uint32_t *definition = id_at(module, instruction, index)->definition;
    return definition ? definition : &NOTHING;
}

/* How many elements of arrays an access chain chooses among while the shader runs. */
static double choices_of(const Module *module, const uint32_t *chain) {
    const uint32_t *pointer_type = definition_of(module, definition_of(module, chain, 3), 1);
    const uint32_t *type = definition_of(module, pointer_type, 3);
    double choices = 1;
    for (uint32_t i = 4; i < length(chain); i++) {
        const uint32_t *index = definition_of(module, chain, i);
        if (opcode(type) == OP_TYPE_ARRAY && opcode(index) != OP_CONSTANT)
            choices *= id_at(module, type, 3)->amount;
        type = definition_of(module, type, opcode(type) == OP_TYPE_STRUCT ? 2 + operand(index, 3) : 2);
    }
    return choices;
}

/* Drivers may copy an array number by number, and index it by a branch for each element. */
static double expanded_size(const Module *module, const uint32_t *at) {
    double numbers = id_at(module, at, 1)->amount;
    if (opcode(at) == OP_LOAD && numbers > NUMBERS_IN_A_MATRIX) return numbers;
    double choices = opcode(at) == OP_ACCESS_CHAIN ? choices_of(module, at) : 1;
    return choices > 1 ? choices * (INSTRUCTIONS_FOR_A_CHOICE - 1 + numbers) : 1;
}

/* Drivers inline every call, so a few lines can come to billions of instructions. */
static double inlined_size(const Module *module, Id *function, int depth) { // NOLINT(misc-no-recursion)
    if (!function->body || function->amount > 0) return function->amount;
    if (depth > DEEPEST_CALL) return MOST_INSTRUCTIONS;
    double size = 0;
    for (const uint32_t *at = function->body; at < module->end && opcode(at) != OP_FUNCTION_END;
         at += length(at))
        size += expanded_size(module, at) +
                (opcode(at) == OP_FUNCTION_CALL ? inlined_size(module, id_at(module, at, 3), depth + 1) : 0);
    return function->amount = size;
}

static bool is_whole(const VkpSpirv *code) {
    if (code->count <= HEADER_WORDS || code->words[0] != MAGIC || code->words[BOUND_AT] > MOST_IDS)
        return false;
    size_t at = HEADER_WORDS, last = at;
    for (; at < code->count && length(code->words + at) > 0; at += length(code->words + at)) last = at;
    return at == code->count && opcode(code->words + last) == OP_FUNCTION_END;
}

bool vkp_spirv_check(const VkpSpirv *code, VkpArena *arena, VkpError *error) {
    if (!is_whole(code))
        return VKP_FAIL(error, "io", "what glslangValidator wrote is cut short, or is not SPIR-V");
    uint32_t bound = code->words[BOUND_AT];
    Module module = {code->words + code->count, vkp_arena_array(arena, bound + 1, sizeof(Id)), bound, error};
    if (!vkp_check_memory(module.ids, error)) return false;
    for (const uint32_t *at = code->words + HEADER_WORDS; at < module.end; at += length(at)) {
        note_id(&module, at);
        if (!check_instruction(&module, at)) return false;
    }
    for (Id *id = module.ids; id < module.ids + bound; id++)
        if (id->body && inlined_size(&module, id, 0) > MOST_INSTRUCTIONS)
            return VKP_FAIL(error, "parse",
                            "the shader is too large: with its calls inlined and its arrays unrolled, the "
                            "limits are %d instructions and %d "
                            "calls deep",
                            MOST_INSTRUCTIONS, DEEPEST_CALL);
    return true;
}
