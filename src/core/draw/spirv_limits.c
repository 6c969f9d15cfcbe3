#include "spirv_limits.h"

#include "spirv_cost.h"
#include "webgl.h"
#include <string.h>

enum { MOST_NUMBERS = 1 << 14, MOST_INSTRUCTIONS = 1 << 18, MOST_EFFORT = 80000 };

/* Capabilities, from the SPIR-V specification. */
enum { MATRIX = 0, SHADER = 1, IMAGE_QUERY = 50, DERIVATIVE_CONTROL = 51 };

static const char *name_of(const VkpModule *module, const uint32_t *variable) {
    const char *name = module->ids[vkp_id_at(module, variable, 2)].name;
    if (!name) return "";
    return strncmp(name, VKP_OWN_PREFIX, strlen(VKP_OWN_PREFIX)) == 0 ? name + strlen(VKP_OWN_PREFIX) : name;
}

static bool is_plain(const uint32_t *variable) {
    return vkp_operand(variable, 3) == SPIRV_PRIVATE || vkp_operand(variable, 3) == SPIRV_FUNCTION;
}

static bool check_interface(const VkpModule *module, const uint32_t *variable, VkpError *error) {
    static const char *const OURS[] = {"gl_FragCoord", "iChannel0",   "vkp_inputs", "vkp_result",
                                       "vkp_corner",   "vkp_mapping", "vkp_color",  "vkp_dots"};
    const char *name = module->ids[vkp_id_at(module, variable, 2)].name;
    for (uint32_t i = 0; name && i < VKP_COUNT(OURS); i++)
        if (strcmp(name, OURS[i]) == 0) return true;
    vkp_error_set(error, VKP_PARSE, "the shader's variable ");
    vkp_text_add_quoted(&error->message, name_of(module, variable));
    vkp_text_add(&error->message,
                 " is an input or output of its own, but there are only Shadertoy's, such as "
                 "iTime and iChannel0, and mainImage's arguments");
    return false;
}

static bool check_instruction(const VkpModule *module, const uint32_t *at, VkpError *error) {
    if (vkp_opcode(at) == OP_VARIABLE) return is_plain(at) || check_interface(module, at, error);
    uint32_t wanted = vkp_operand(at, 1);
    bool is_basic =
        wanted == MATRIX || wanted == SHADER || wanted == IMAGE_QUERY || wanted == DERIVATIVE_CONTROL;
    if (vkp_opcode(at) != OP_EXTENSION && (vkp_opcode(at) != OP_CAPABILITY || is_basic)) return true;
    return VKP_FAIL(error, VKP_PARSE,
                    "the shader needs an optional feature of the GPU, such as double or an extension");
}

/* Small variables end up in registers, and count by their use. */
static bool check_variables(const VkpModule *module, VkpError *error) {
    const uint32_t *largest = NULL;
    double total = 0;
    for (const uint32_t *at = module->first; at < module->end; at = vkp_next_instruction(at)) {
        double numbers = vkp_amount_at(module, at, 1);
        if (vkp_opcode(at) != OP_VARIABLE || !is_plain(at) || numbers <= SPIRV_NUMBERS_IN_A_MATRIX) continue;
        total += numbers;
        if (!largest || numbers > vkp_amount_at(module, largest, 1)) largest = at;
    }
    if (!largest || total <= MOST_NUMBERS) return true;
    vkp_error_set(error, VKP_PARSE, "the shader's variable ");
    vkp_text_add_quoted(&error->message, name_of(module, largest));
    vkp_text_add(
        &error->message,
        " is too large: the limit is %d numbers in all arrays and structs together, and they have %.0f",
        MOST_NUMBERS, total);
    return false;
}

static bool check_cost(const VkpShaderCost *cost, bool is_for_software, VkpError *error) {
    if (cost->instructions > MOST_INSTRUCTIONS)
        return VKP_FAIL(error, VKP_PARSE,
                        "the shader is too large: with its calls inlined and its arrays unrolled, the "
                        "limits are %d instructions and %d calls deep",
                        MOST_INSTRUCTIONS, SPIRV_DEEPEST_CALL);
    if (!is_for_software || cost->effort <= MOST_EFFORT) return true;
    return VKP_FAIL(
        error, VKP_PARSE,
        "the shader is too large for a software driver, which would take long to compile it: the limit "
        "is the work of %d simple instructions, and it comes to %.0f. Every call is inlined, and pow, sin, "
        "texture and large arrays with a variable index count most",
        MOST_EFFORT, cost->effort);
}

bool vkp_spirv_check(const VkpSpirv *code, bool is_for_software, VkpArena *arena, VkpError *error) {
    VkpModule module;
    if (!vkp_spirv_read(code, arena, &module, error)) return false;
    for (const uint32_t *at = module.first; at < module.end; at = vkp_next_instruction(at))
        if (!check_instruction(&module, at, error)) return false;
    VkpShaderCost cost;
    return check_variables(&module, error) && vkp_spirv_cost(&module, arena, &cost, error) &&
           check_cost(&cost, is_for_software, error);
}
