#include "spirv_webgl.h"

#include "spirv_loops.h"
#include <string.h>

enum { GLSL_SIGNED_CLAMP = 45, FIRST_INDEX = 4 };

/* The constants that we add for a type, if it needs them; or that a variable served only to mark another. */
typedef struct {
    uint32_t zero, last_index;
    bool is_left_out;
} Notes;

/* The first pass has no words: it counts them, and takes the notes. */
typedef struct {
    VkpModule module;
    Notes *notes;
    VkpSeparations separations;
    uint32_t *words;
    size_t count;
    uint32_t next_id, glsl, int_type;
} Writer;

static void put_words(Writer *writer, const uint32_t *words, size_t count) {
    if (writer->words) memcpy(writer->words + writer->count, words, count * sizeof *words);
    writer->count += count;
}

static void put(Writer *writer, uint32_t opcode, uint32_t count, const uint32_t *operands) {
    put_words(writer, &(uint32_t){(count + 1) << 16 | opcode}, 1);
    put_words(writer, operands, count);
}

static void copy(Writer *writer, const uint32_t *at) {
    put_words(writer, at, (size_t)(vkp_next_instruction(at) - at));
}

static Notes *notes_at(const Writer *writer, const uint32_t *at, uint32_t index) {
    return &writer->notes[vkp_id_at(&writer->module, at, index)];
}

static uint32_t ensure_id(Writer *writer, uint32_t *id) {
    if (!*id) *id = writer->next_id++;
    return *id;
}

static uint32_t zero_of(Writer *writer, const uint32_t *at, uint32_t type_index) {
    return ensure_id(writer, &notes_at(writer, at, type_index)->zero);
}

static bool is_mark(const Writer *writer, const uint32_t *at) {
    const char *name = writer->module.ids[vkp_id_at(&writer->module, at, 1)].name;
    return vkp_opcode(at) == OP_STORE && name &&
           strncmp(name, VKP_UNSET_PREFIX, strlen(VKP_UNSET_PREFIX)) == 0;
}

/* Gives the last instruction that it has dealt with. */
static const uint32_t *put_load(Writer *writer, const uint32_t *load) {
    const uint32_t *store = vkp_next_instruction(load), *mark = store;
    bool is_copy = vkp_opcode(store) == OP_STORE && vkp_operand(store, 2) == vkp_operand(load, 2);
    if (is_copy && vkp_operand(store, 1) == vkp_operand(load, 3)) mark = vkp_next_instruction(store);
    if (!is_copy || !is_mark(writer, mark)) {
        copy(writer, load);
        return load;
    }
    put(writer, OP_STORE, 2, (uint32_t[]){vkp_operand(load, 3), zero_of(writer, load, 1)});
    notes_at(writer, mark, 1)->is_left_out = mark == store;
    return mark;
}

static void put_variable(Writer *writer, const uint32_t *at) {
    if (vkp_operand(at, 3) == SPIRV_PRIVATE && !vkp_operand(at, 4)) {
        uint32_t zero = zero_of(writer, vkp_definition_at(&writer->module, at, 1), 3);
        put(writer, OP_VARIABLE, 4, (uint32_t[]){at[1], at[2], at[3], zero});
    } else if (!notes_at(writer, at, 2)->is_left_out) {
        copy(writer, at);
    }
}

static bool is_variable_index(const Writer *writer, const uint32_t *chain, uint32_t index) {
    return vkp_opcode(vkp_definition_at(&writer->module, chain, index)) != OP_CONSTANT;
}

static void put_access_chain(Writer *writer, const uint32_t *chain) {
    const uint32_t *type = vkp_pointee_at(&writer->module, chain, 3);
    uint32_t length = *chain >> 16, clamped = writer->next_id;
    for (uint32_t i = FIRST_INDEX; i < length; i++) writer->next_id += is_variable_index(writer, chain, i);
    for (uint32_t i = FIRST_INDEX, id = clamped; i < length;
         type = vkp_part_of(&writer->module, type, chain, i++)) {
        if (!is_variable_index(writer, chain, i)) continue;
        uint32_t zero = zero_of(writer, (uint32_t[]){2 << 16, writer->int_type}, 1);
        uint32_t last = ensure_id(writer, &notes_at(writer, type, 1)->last_index);
        put(writer, OP_EXT_INST, 7,
            (uint32_t[]){writer->int_type, id++, writer->glsl, GLSL_SIGNED_CLAMP, chain[i], zero, last});
    }
    for (uint32_t i = 0; i < length; i++)
        put_words(writer,
                  &(uint32_t){i >= FIRST_INDEX && is_variable_index(writer, chain, i) ? clamped++ : chain[i]},
                  1);
}

/* After all types, and before the first function. */
static void put_last_indices(Writer *writer) {
    for (uint32_t id = 1; id < writer->module.bound; id++) {
        if (!writer->notes[id].last_index) continue;
        uint32_t last = (uint32_t)vkp_element_count(&writer->module, writer->module.ids[id].definition) - 1;
        put(writer, OP_CONSTANT, 3,
            (uint32_t[]){writer->int_type, writer->notes[id].last_index, last & INT32_MAX});
    }
}

static void put_other(Writer *writer, const uint32_t *at) {
    uint32_t opcode = vkp_opcode(at), id = vkp_operand(at, 1);
    if (opcode == OP_EXT_INST_IMPORT && !writer->glsl) writer->glsl = id;
    if (opcode == OP_TYPE_INT && vkp_operand(at, 2) == 32 && vkp_operand(at, 3)) writer->int_type = id;
    if (opcode != OP_NAME || !notes_at(writer, at, 1)->is_left_out) copy(writer, at);
    if (opcode >= OP_TYPE_BOOL && opcode <= OP_TYPE_STRUCT && notes_at(writer, at, 1)->zero)
        put(writer, OP_CONSTANT_NULL, 2, (uint32_t[]){id, zero_of(writer, at, 1)});
}

static void put_module(Writer *writer) {
    bool is_in_functions = false;
    writer->count = 0;
    put_words(writer, writer->module.first - SPIRV_HEADER_WORDS, SPIRV_HEADER_WORDS);
    for (const uint32_t *at = writer->module.first; at < writer->module.end; at = vkp_next_instruction(at)) {
        if (vkp_opcode(at) == OP_FUNCTION && !is_in_functions) put_last_indices(writer);
        is_in_functions |= vkp_opcode(at) == OP_FUNCTION;
        const uint32_t *separator = writer->separations.function;
        if (separator && writer->separations.goes_before[at - writer->module.first])
            put(writer, OP_FUNCTION_CALL, 3,
                (uint32_t[]){vkp_operand(separator, 1), writer->next_id++, vkp_operand(separator, 2)});
        if (vkp_opcode(at) == OP_LOAD)
            at = put_load(writer, at);
        else if (vkp_opcode(at) == OP_VARIABLE)
            put_variable(writer, at);
        else if (vkp_opcode(at) == OP_ACCESS_CHAIN)
            put_access_chain(writer, at);
        else if (vkp_opcode(at) == OP_UNDEF && is_in_functions)
            put(writer, OP_COPY_OBJECT, 3,
                (uint32_t[]){vkp_operand(at, 1), vkp_operand(at, 2), zero_of(writer, at, 1)});
        else
            put_other(writer, at);
    }
}

bool vkp_spirv_define_as_webgl(VkpSpirv *code, bool separates_loops, VkpArena *arena, VkpError *error) {
    Writer writer = {0};
    if (!vkp_spirv_read(code, arena, &writer.module, error)) return false;
    if (separates_loops && !vkp_spirv_separate_loops(&writer.module, arena, &writer.separations, error))
        return false;
    writer.next_id = writer.module.bound;
    writer.notes = vkp_arena_array(arena, writer.module.bound + 1, sizeof *writer.notes);
    if (!vkp_check_memory(writer.notes, error)) return false;
    put_module(&writer);
    /* Each new id may be a constant that was asked for after its place had passed. */
    size_t room = writer.count + 4 * (size_t)(writer.next_id - writer.module.bound);
    writer.words = vkp_arena_array(arena, room, sizeof *writer.words);
    if (!vkp_check_memory(writer.words, error)) return false;
    put_module(&writer);
    writer.words[SPIRV_BOUND_AT] = writer.next_id;
    *code = (VkpSpirv){writer.words, writer.count};
    return true;
}
