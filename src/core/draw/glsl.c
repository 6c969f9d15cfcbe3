#include "glsl.h"

#include "painter.h"
#include <string.h>

enum { SECONDS_TO_COMPILE = 10, MOST_MISTAKES = 10, LONGEST_MISTAKE = 300 };

static const char *with_prelude(const char *source, VkpArena *arena) {
    static const char BYTE_ORDER_MARK[] = "\xEF\xBB\xBF";
    if (strncmp(source, BYTE_ORDER_MARK, strlen(BYTE_ORDER_MARK)) == 0) source += strlen(BYTE_ORDER_MARK);
    size_t size = strlen(vkp_shader_prelude()) + strlen(source) + 64;
    char *whole = vkp_arena_array(arena, size, 1);
    if (whole) (void)snprintf(whole, size, "#version 450\n%s#line 1\n%s", vkp_shader_prelude(), source);
    return whole;
}

static const char *after(const char *text, const char *prefix) {
    return strncmp(text, prefix, strlen(prefix)) == 0 ? text + strlen(prefix) : NULL;
}

/* The compiler prints "ERROR: 0:12: 'x' : undeclared identifier", and lines of its own summing up. */
static bool add_mistake(VkpText *message, char *line) {
    const char *mistake = after(line, "ERROR: ");
    if (!mistake || strstr(mistake, "compilation terminated") || strstr(mistake, "No code generated"))
        return false;
    const char *numbered = after(mistake, "0:") ? after(mistake, "0:") : after(mistake, "stdin:");
    const char *unnumbered = after(mistake, "Linking fragment stage: ");
    mistake = numbered ? numbered : unnumbered ? unnumbered : mistake;
    size_t length = strlen(mistake);
    while (length > 0 && mistake[length - 1] == ' ') length--;
    vkp_text_add(message, "\n  %s", numbered ? "line " : "");
    vkp_text_add_printable(message, mistake, length < LONGEST_MISTAKE ? length : LONGEST_MISTAKE);
    return true;
}

/* What people bring with them from whole shaders and from Shadertoy. */
static const char *advice_on(const char *printed) {
    if (strstr(printed, "'#version'")) return "\n  Leave out the #version line: the shader is GLSL 4.50.";
    if (strstr(printed, "'main' :"))
        return "\n  In place of main, define void mainImage(out vec4 color, in vec2 position).";
    for (const char *name = printed; (name = strstr(name, ": 'i")); name++)
        if (name[4] >= 'A' && name[4] <= 'Z' && strstr(name, "undeclared identifier"))
            return "\n  The only inputs are iResolution, iTime, iFrame, iMouse and iChannel0.";
    return "";
}

static bool explain_failure(char *printed, VkpError *error) {
    /* Linking goes ahead after a mistake, and then misses every function. */
    char *linking = strstr(printed, "ERROR: Linking");
    if (linking && strstr(printed, "ERROR: ") != linking)
        *linking = '\0';
    else if (linking && strstr(linking, "No function definition") && strstr(linking, " mainImage("))
        return VKP_FAIL(error, "parse",
                        "the shader must define void mainImage(out vec4 color, in vec2 position)");
    vkp_error_set(error, "parse", "the shader does not compile:");
    const char *advice = advice_on(printed);
    int mistakes = 0;
    for (char *line = printed, *next; *line && mistakes < MOST_MISTAKES; line = next) {
        size_t length = strcspn(line, "\r\n");
        next = line + length + (line[length] != '\0');
        line[length] = '\0';
        mistakes += add_mistake(&error->message, line);
    }
    vkp_text_add(&error->message, "%s", advice);
    if (mistakes > 0) return false;
    vkp_error_set(error, "io",
                  "glslangValidator ended without compiling the shader or naming a mistake in it: ");
    vkp_text_add_quoted(&error->message, printed);
    return false;
}

bool vkp_glsl_compile(const VkpShaderSource *source, VkpArena *arena, VkpSpirv *code, VkpError *error) {
    VkpToolCall call = {.words = {"glslangValidator", "-V", "--stdin", "-S", "frag", "-o"},
                        .input = with_prelude(source->bytes, arena),
                        .timeout = SECONDS_TO_COMPILE,
                        .most_bytes = 1 << 30,
                        .interruption = source->interruption};
    VkpToolResult result;
    if (!vkp_check_memory(call.input, error) || !vkp_tool_run(&call, arena, &result, error)) return false;
    if (result.outcome == VKP_TOOL_MISSING) {
        call.words[0] = "glslang"; /* its newer name */
        if (!vkp_tool_run(&call, arena, &result, error)) return false;
    }
    if (result.outcome == VKP_TOOL_MISSING)
        return VKP_FAIL(
            error, "unsupported",
            "shaders are compiled by glslangValidator, which is not in PATH. Install glslang-tools on "
            "Debian and Ubuntu, glslang on Fedora, Arch and Homebrew, or the Vulkan SDK on Windows");
    if (result.outcome == VKP_TOOL_TIMED_OUT)
        return VKP_FAIL(error, "timeout", "glslangValidator had not compiled the shader after %d s",
                        SECONDS_TO_COMPILE);
    if (result.outcome == VKP_TOOL_INTERRUPTED)
        return VKP_FAIL(error, "timeout", "compiling the shader was interrupted");
    if (result.written.size == 0) return explain_failure(result.printed.bytes, error);
    *code = (VkpSpirv){result.written.bytes, result.written.size / sizeof(uint32_t)};
    return vkp_spirv_check(code, arena, error);
}
