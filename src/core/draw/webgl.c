#include "webgl.h"

#include "spirv_webgl.h"
#include <stdio.h>
#include <string.h>

/* Traits of a word */
enum {
    IN_ES = 1,
    NO_TYPE = 2,
    LOW_PRECISION = 4,
    NOT_FOLDED = 8,
    REPLACEABLE = 16,
    GLOBAL = 32,
    DECLARED = 64
};

/* Edits of a token */
enum { LEFT_OUT = 1, LEFT_OUT_IN_ES = 2, UNSET_LOCAL = 4, UNSET_PARAMETER = 8 };

static const struct {
    uint32_t traits;
    const char *words;
} VOCABULARY[] = {
    {IN_ES | NO_TYPE,
     "break case const continue default discard do else false for highp if in inout invariant "
     "out precision return struct switch true uniform while centroid flat smooth layout "},
    {IN_ES | NO_TYPE | LOW_PRECISION, "lowp mediump "},
    {NO_TYPE, "precise "},
    {IN_ES,
     "void bool int uint float vec2 vec3 vec4 bvec2 bvec3 bvec4 ivec2 ivec3 ivec4 uvec2 uvec3 uvec4 mat2 "
     "mat3 "
     "mat4 mat2x2 mat2x3 mat2x4 mat3x2 mat3x3 mat3x4 mat4x2 mat4x3 mat4x4 sampler2D sampler3D samplerCube "
     "sampler2DShadow samplerCubeShadow sampler2DArray sampler2DArrayShadow isampler2D isampler3D "
     "isamplerCube "
     "isampler2DArray usampler2D usampler3D usamplerCube usampler2DArray "
     "radians degrees sin cos tan asin acos atan pow exp log exp2 log2 sqrt inversesqrt abs sign floor trunc "
     "round roundEven ceil fract mod modf min max clamp mix step smoothstep isnan isinf length distance dot "
     "cross normalize faceforward reflect refract outerProduct lessThan lessThanEqual greaterThan "
     "greaterThanEqual equal notEqual any all not textureSize texture textureProj textureLod textureOffset "
     "texelFetch texelFetchOffset textureProjOffset textureLodOffset textureProjLod textureProjLodOffset "
     "textureGrad textureGradOffset textureProjGrad textureProjGradOffset dFdx dFdy fwidth "
     "main mainImage iResolution iTime iFrame iMouse iChannel0 vkp_main "},
    /* With constant arguments these are constant, but glslang does not work them out. */
    {IN_ES | NOT_FOLDED,
     "sinh cosh tanh asinh acosh atanh floatBitsToInt floatBitsToUint intBitsToFloat uintBitsToFloat "
     "packSnorm2x16 unpackSnorm2x16 packUnorm2x16 unpackUnorm2x16 packHalf2x16 unpackHalf2x16 matrixCompMult "
     "transpose determinant inverse "},
    /* A shader may bring its own. */
    {IN_ES | REPLACEABLE,
     "iTimeDelta iFrameRate iDate iChannelResolution iChannelTime iSampleRate HW_PERFORMANCE "},
};

static bool has(const VkpToken *token, uint32_t trait) {
    return token->word && token->word->traits & trait;
}

static bool is_sign(const VkpToken *token, const char *signs) {
    return token->length == 1 && strchr(signs, *token->text);
}

static VkpToken *after_sizes(const VkpToken *name) {
    VkpToken *token = name->closer + 1;
    while (is_sign(token, "[")) token = token->closer + 1;
    return token;
}

/* The comma after a declared name and its initializer, or whatever ends the declaration. */
static VkpToken *declarator_end(VkpToken *token) {
    while (token->length > 0 && !is_sign(token, ",;)]}")) token = token->closer + 1;
    return token;
}

/* If a declaration's type starts here, the first name that it declares. Nothing else in GLSL puts two names
 * side by side. */
static VkpToken *declared_name(VkpToken *type) {
    if (vkp_token_is(type, "struct")) {
        type += type[1].word ? 2 : 1;
        if (!is_sign(type, "{")) return NULL;
    } else if (!type->word || has(type, NO_TYPE)) {
        return NULL;
    }
    VkpToken *name = after_sizes(type);
    return name->word && is_sign(after_sizes(name), ",;=()") ? name : NULL;
}

static VkpToken *next_name(VkpToken *name) {
    VkpToken *end = declarator_end(name);
    return is_sign(end, ",") && end[1].word ? end + 1 : NULL;
}

/* An array without a size gets it from how it is used, and cannot be read whole. */
static bool has_every_size(const VkpToken *type, const VkpToken *end) {
    for (; type < end; type++)
        if (is_sign(type, "[") && type->closer == type + 1) return false;
    return true;
}

static void study_locals(VkpToken *type, VkpToken *name) {
    if (!has_every_size(type, name)) return;
    for (; name; name = next_name(name))
        if (is_sign(after_sizes(name), ",;") && has_every_size(name, after_sizes(name)))
            name->edits |= UNSET_LOCAL;
}

static void study_body(VkpToken *body) {
    for (VkpToken *token = body + 1; token < body->closer; token++) {
        VkpToken *name = declared_name(token);
        if (name) study_locals(token, name);
        if (name)
            token = name;
        else if (vkp_token_is(token, "struct") && token[1].word)
            token = token[2].closer;
        else if (is_sign(token, "(") && !vkp_token_is(token - 1, "for"))
            token = token->closer;
    }
}

static void study_parameters(VkpToken *list) {
    bool is_out = false;
    for (VkpToken *token = list + 1; token < list->closer; token = token->closer + 1) {
        is_out = vkp_token_is(token, "out") || (is_out && !is_sign(token, ","));
        VkpToken *name = token->word && !has(token, NO_TYPE) ? after_sizes(token) : list;
        if (is_out && name->word && is_sign(after_sizes(name), ",)")) name->edits |= UNSET_PARAMETER;
    }
}

/* A constant that glslang cannot work out becomes a variable, and so does any that is made from it. */
static void study_globals(VkpToken *type, VkpToken *first) {
    VkpToken *qualifier = type - (vkp_token_is(type - 1, "highp") || has(type - 1, LOW_PRECISION) ? 2 : 1);
    bool is_folded = true;
    for (VkpToken *name = first; name; name = next_name(name))
        for (VkpToken *token = name + 1, *end = declarator_end(name); token < end; token++)
            is_folded &= !has(token, NOT_FOLDED);
    uint32_t traits = GLOBAL;
    if (!is_folded && vkp_token_is(qualifier, "const")) {
        qualifier->edits |= LEFT_OUT_IN_ES;
        traits |= NOT_FOLDED;
    }
    for (VkpToken *name = first; name; name = next_name(name)) name->word->traits |= traits;
}

/* Gives the last token of a function's definition or prototype. */
static VkpToken *study_function(VkpToken *name) {
    VkpToken *list = after_sizes(name), *body = list->closer + 1;
    name->word->traits |= GLOBAL;
    if (!is_sign(body, "{")) return list->closer;
    study_parameters(list);
    study_body(body);
    if (is_sign(body->closer + 1, ";")) body->closer[1].edits |= LEFT_OUT;
    return body->closer;
}

/* Variables, functions, parameters, members and structs, in any scope. */
static void note_declared_names(const VkpTokens *tokens) {
    for (VkpToken *token = tokens->first; token < tokens->end; token++) {
        if (vkp_token_is(token, "struct") && token[1].word) token[1].word->traits |= DECLARED;
        /* After a parameter's comma comes a type, which is not declared here. */
        for (VkpToken *name = declared_name(token); name && is_sign(after_sizes(name), ",;=()");
             name = next_name(name)) {
            name->word->traits |= DECLARED;
            if (is_sign(after_sizes(name), "(")) break;
        }
    }
}

void vkp_webgl_study(VkpTokens *tokens) {
    for (uint32_t i = 0; i < VKP_COUNT(VOCABULARY); i++)
        vkp_tokens_mark(tokens, VOCABULARY[i].words, VOCABULARY[i].traits);
    if (!tokens->is_balanced) return;
    note_declared_names(tokens);
    for (VkpToken *token = tokens->first; token < tokens->end; token = token->closer + 1) {
        if (is_sign(token, ";") && (token == tokens->first || is_sign(token - 1, ";")))
            token->edits |= LEFT_OUT;
        VkpToken *name = declared_name(token);
        if (!name) continue;
        if (is_sign(after_sizes(name), "(")) {
            token = study_function(name);
        } else {
            study_globals(token, name);
            token = name;
        }
    }
}

/* Writing */

/* With no text it only counts. */
typedef struct {
    char *text;
    size_t length;
    VkpDialect dialect;
} Writer;

static void put_bytes(Writer *writer, const char *text, size_t length) {
    if (writer->text) memcpy(writer->text + writer->length, text, length);
    writer->length += length;
}

static void put(Writer *writer, const char *text) {
    put_bytes(writer, text, strlen(text));
}

/* A swizzle cannot be told from a member, and no version of GLSL has a word that is spelled as one. */
static bool may_be_swizzle(const VkpWord *word) {
    return word->length <= 4 &&
           (strspn(word->text, "xyzw") == word->length || strspn(word->text, "rgba") == word->length ||
            strspn(word->text, "stpq") == word->length);
}

static bool is_renamed(const VkpToken *token, VkpDialect dialect) {
    if (has(token, REPLACEABLE)) return has(token, GLOBAL);
    /* glslang takes a member of this name for an array's method. */
    if (vkp_token_is(token, "length")) return has(token, DECLARED) && !is_sign(token + 1, "(");
    if (strncmp(token->text, VKP_UNSET_PREFIX, strlen(VKP_UNSET_PREFIX)) == 0) return true;
    return has(token, DECLARED) && dialect == VKP_GLSL_ES && !has(token, IN_ES) &&
           !may_be_swizzle(token->word) && strncmp(token->text, "gl_", 3) != 0;
}

static void put_token(Writer *writer, const VkpToken *token) {
    if (token->edits & LEFT_OUT || (token->edits & LEFT_OUT_IN_ES && writer->dialect == VKP_GLSL_ES)) return;
    if (is_renamed(token, writer->dialect)) put(writer, VKP_OWN_PREFIX);
    /* A browser on a desktop works in full precision, whatever is asked for. */
    if (has(token, LOW_PRECISION))
        put(writer, "highp");
    else
        put_bytes(writer, token->text, token->length);
}

/* After `name[4]` comes `, vkp_unset7[] = name`, which needs no type and fits in a for loop's head. */
static void put_unset_local(Writer *writer, const VkpToken *name) {
    char twin[48];
    (void)snprintf(twin, sizeof twin, ", " VKP_UNSET_PREFIX "%lu", (unsigned long)writer->length);
    put(writer, twin);
    for (const VkpToken *size = name + 1; is_sign(size, "["); size = size->closer + 1) put(writer, "[]");
    put(writer, " = ");
    put_token(writer, name);
}

static void put_unset_parameters(Writer *writer, const VkpToken *first, const VkpToken *body) {
    for (const VkpToken *name = first; name < body; name++) {
        if (!(name->edits & UNSET_PARAMETER)) continue;
        put_token(writer, name);
        put(writer, " = ");
        put_token(writer, name);
        put(writer, "; " VKP_UNSET_PREFIX " = true; ");
    }
}

/* Where the source stops short, the mistake is to be found at its own end and not in the call that we add. */
static const VkpToken *end_of_source(const VkpTokens *tokens) {
    const VkpToken *call = tokens->end;
    while (call > tokens->first && !vkp_token_is(call, "vkp_main")) call--;
    if (call <= tokens->first + 1) return tokens->end;
    return tokens->is_balanced && is_sign(call - 2, ";}") ? tokens->end : call - 1;
}

static void put_source(Writer *writer, const VkpTokens *tokens) {
    const char *written = tokens->text;
    const VkpToken *local = NULL, *local_end = NULL, *parameter = NULL;
    for (const VkpToken *token = tokens->first, *end = end_of_source(tokens); token < end; token++) {
        if (local && token == local_end) put_unset_local(writer, local);
        put_bytes(writer, written, (size_t)(token->text - written));
        put_token(writer, token);
        written = token->text + token->length;
        if (token->edits & UNSET_LOCAL) local_end = after_sizes(local = token);
        if (token->edits & UNSET_PARAMETER && !parameter) parameter = token;
        if (!parameter || !is_sign(token, "{")) continue;
        put_unset_parameters(writer, parameter, token);
        parameter = NULL;
    }
}

const char *vkp_webgl_write(const VkpTokens *tokens, VkpDialect dialect, VkpArena *arena) {
    Writer counter = {.dialect = dialect};
    put_source(&counter, tokens);
    Writer writer = {.text = vkp_arena_array(arena, counter.length + 1, 1), .dialect = dialect};
    if (writer.text) put_source(&writer, tokens);
    return writer.text;
}
