#include "glsl.h"

#include "glsl_mistakes.h"
#include "glsl_text.h"
#include "painter.h"
#include "spirv_limits.h"
#include "spirv_webgl.h"
#include "webgl.h"
#include <string.h>

enum { SECONDS_TO_WAIT = 10, MOST_MEBIBYTES = 1024 };

/* A few lines of macros or constants can keep the compiler busy for ever, so each run gets this much of the
 * processor's time. The longest sound shader takes five times as long as an empty one; a machine that needs
 * more for that is slow, and is held only to SECONDS_TO_WAIT. */
static const double CPU_SECONDS = 0.7, CPU_SECONDS_IF_EMPTY = 0.15;

typedef struct {
    const char *program;
    VkpInterruption interruption;
    VkpArena *arena;
    VkpError *error;
} Compiler;

static char *joined(const Compiler *compiler, const char *prelude, const char *source, const char *ending) {
    size_t size = source ? strlen(prelude) + strlen(source) + strlen(ending) + 64 : 0;
    char *whole = source ? vkp_arena_array(compiler->arena, size, 1) : NULL;
    if (!vkp_check_memory(whole, compiler->error)) return NULL;
    (void)snprintf(whole, size, "#version 450\n%s#line 1\n%s%s", prelude, source, ending);
    return whole;
}

static bool has_ended(const VkpToolCall *call, const VkpToolResult *result, VkpError *error) {
    switch (result->outcome) {
    case VKP_TOOL_MISSING:
        return VKP_FAIL(
            error, VKP_UNSUPPORTED,
            "shaders are compiled by glslangValidator, which is not in PATH. Install glslang-tools on "
            "Debian and Ubuntu, glslang on Fedora, Arch and Homebrew, or the Vulkan SDK on Windows");
    case VKP_TOOL_TIMED_OUT:
        return VKP_FAIL(error, VKP_TIMEOUT, "glslangValidator had not compiled the shader after %d s",
                        SECONDS_TO_WAIT);
    case VKP_TOOL_INTERRUPTED: return VKP_FAIL(error, VKP_TIMEOUT, "compiling the shader was interrupted");
    case VKP_TOOL_USED_ITS_CPU_TIME:
        return VKP_FAIL(
            error, VKP_PARSE, "the shader is too large: the limit is %.0f ms of processor time for %s",
            call->most_cpu_seconds * 1000, call->writes_to_output ? "expanding its macros" : "compiling it");
    case VKP_TOOL_CRASHED:
        return VKP_FAIL(error, VKP_PARSE,
                        "the shader is too large or too deeply nested: glslangValidator crashed, or met its "
                        "limit of %d MiB",
                        MOST_MEBIBYTES);
    default: return true;
    }
}

static bool is_slow_machine(const Compiler *compiler, VkpToolCall call) {
    call.input = "#version 450\nvoid main() {}\n";
    call.most_cpu_seconds = CPU_SECONDS_IF_EMPTY;
    VkpToolResult result;
    return vkp_tool_run(&call, compiler->arena, &result, compiler->error) && result.outcome != VKP_TOOL_ENDED;
}

static bool run(Compiler *compiler, VkpToolCall *call, VkpToolResult *result) {
    call->most_cpu_seconds = CPU_SECONDS;
    call->words[0] = compiler->program;
    call->timeout = SECONDS_TO_WAIT;
    call->most_bytes = (size_t)MOST_MEBIBYTES << 20;
    call->interruption = compiler->interruption;
    if (!call->input || !vkp_tool_run(call, compiler->arena, result, compiler->error)) return false;
    if (result->outcome == VKP_TOOL_MISSING) {
        call->words[0] = compiler->program = "glslang"; /* its newer name */
        if (!vkp_tool_run(call, compiler->arena, result, compiler->error)) return false;
    }
    if (result->outcome == VKP_TOOL_USED_ITS_CPU_TIME && is_slow_machine(compiler, *call)) {
        call->most_cpu_seconds = 0;
        if (!vkp_tool_run(call, compiler->arena, result, compiler->error)) return false;
    }
    return has_ended(call, result, compiler->error);
}

/* Gives the source, followed by the call of mainImage, with its macros expanded. */
static const char *expanded(Compiler *compiler, const char *source) {
    static const char BAD_TOKEN[] = "<bad token>";
    /* When it only preprocesses, it does not know that this is for Vulkan. */
    VkpToolCall call = {.words = {NULL, "-E", "-DVULKAN=100", "--stdin", "-S", "frag"},
                        .writes_to_output = true,
                        .input = joined(compiler, "", source, VKP_CALL_OF_MAIN_IMAGE)};
    if (!call.input) return NULL;
    if (!strpbrk(source, "#\\")) return strchr(call.input, '\n') + 1;
    VkpToolResult result;
    if (!run(compiler, &call, &result)) return NULL;
    char *text = strstr(result.written.bytes, "#line 1\n");
    if (!text || strstr(result.printed.bytes, "ERROR: ")) {
        vkp_glsl_explain(result.printed.bytes, compiler->error);
        return NULL;
    }
    for (char *bad = text; (bad = strstr(bad, BAD_TOKEN));)
        *(char *)memset(bad, ' ', strlen(BAD_TOKEN)) = '@';
    return text;
}

static bool compile_as(Compiler *compiler, const VkpTokens *tokens, VkpDialect dialect,
                       VkpToolResult *result) {
    VkpToolCall call = {.words = {NULL, "-V", "--stdin", "-S", "frag", "-o"},
                        .input = joined(compiler, vkp_shader_prelude(),
                                        vkp_webgl_write(tokens, dialect, compiler->arena), "")};
    return run(compiler, &call, result);
}

bool vkp_glsl_compile(const VkpShaderSource *source, bool is_for_software, VkpArena *arena, VkpSpirv *code,
                      VkpError *error) {
    Compiler compiler = {"glslangValidator", source->interruption, arena, error};
    const char *text = expanded(&compiler, vkp_glsl_to_ascii(source->bytes, source->size, arena));
    VkpTokens *tokens = text ? vkp_tokens_of(text, arena, error) : NULL;
    if (!tokens) return false;
    vkp_webgl_study(tokens);
    VkpToolResult as_es, result;
    if (!compile_as(&compiler, tokens, VKP_GLSL_ES, &as_es)) return false;
    result = as_es;
    if (result.written.size == 0 && !compile_as(&compiler, tokens, VKP_GLSL_DESKTOP, &result)) return false;
    if (result.written.size == 0) return vkp_glsl_explain(as_es.printed.bytes, error);
    *code = (VkpSpirv){result.written.bytes, result.written.size / sizeof(uint32_t)};
    return vkp_spirv_define_as_webgl(code, is_for_software, arena, error) &&
           vkp_spirv_check(code, is_for_software, arena, error);
}
