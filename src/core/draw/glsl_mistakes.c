#include "glsl_mistakes.h"

#include "webgl.h"
#include <string.h>

enum { MOST_MISTAKES = 10, LONGEST_MISTAKE = 300 };

#define MAIN_IMAGE "void mainImage(out vec4 color, in vec2 position)"
#define INPUTS                                                                                               \
    "The only inputs are iResolution, iTime, iTimeDelta, iFrame, iFrameRate, iMouse, iDate, iChannel0, "     \
    "iChannelResolution, iChannelTime and iSampleRate."
#define OLD_NAMES                                                                                            \
    "In place of texture2D, textureCube and their kin, which are WebGL 1's, call texture or textureLod."
#define ONE_CHANNEL                                                                                          \
    "There is one texture, iChannel0. To use it for this channel too, add a line such as #define iChannel1 " \
    "iChannel0"

/* For what people bring with them from whole shaders, from Shadertoy and from WebGL 1. The first that the
 * compiler has printed is given. */
static const struct {
    const char *sign, *advice;
} ADVICE[] = {
    {"'#version'", "Leave out the #version line: the shader is GLSL ES 3.00, or GLSL 4.50."},
    {"'main' :", "In place of main, define " MAIN_IMAGE "."},
    {"'gl_FragColor'", "In place of main and gl_FragColor, define " MAIN_IMAGE "."},
    {"Recursion detected", "GLSL has no recursion: no function may call itself, directly or through others."},
    {"'iChannel1'", ONE_CHANNEL},
    {"'iChannel2'", ONE_CHANNEL},
    {"'iChannel3'", ONE_CHANNEL},
    {"'texture2D", OLD_NAMES},
    {"'sampler/image' : cannot construct", OLD_NAMES}, /* in Vulkan's GLSL they are types */
    {"'iGlobalTime'", "iGlobalTime is the old name of iTime."},
    {"non-opaque uniform", "A shader has no uniforms of its own. " INPUTS},
    {"unexpected token",
     "Outside comments, GLSL is plain ASCII. Pasted text may have other quotes and dashes."},
};

static const char *advice_on(const char *printed) {
    for (uint32_t i = 0; i < VKP_COUNT(ADVICE); i++)
        if (strstr(printed, ADVICE[i].sign)) return ADVICE[i].advice;
    for (const char *name = printed; (name = strstr(name, ": 'i")); name++)
        if (name[4] >= 'A' && name[4] <= 'Z' && strstr(name, "undeclared identifier")) return INPUTS;
    return NULL;
}

static const char *after(const char *text, const char *prefix) {
    return strncmp(text, prefix, strlen(prefix)) == 0 ? text + strlen(prefix) : NULL;
}

static void restore_names(char *printed) {
    char *kept = printed;
    while (*printed) {
        if (after(printed, VKP_OWN_PREFIX))
            printed += strlen(VKP_OWN_PREFIX);
        else
            *kept++ = *printed++;
    }
    *kept = '\0';
}

/* The compiler prints "ERROR: 0:12: 'x' : undeclared identifier", and lines of its own summing up. */
static bool add_mistake(VkpText *message, const char *line) {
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

/* After a recursion come the two functions, as in "    f(f1; calling g(f1;". */
static void add_call(VkpText *message, const char *line) {
    const char *caller = after(line, "    "), *called = strstr(line, " calling ");
    if (!caller || !called) return;
    vkp_text_add(message, " ");
    vkp_text_add_printable(message, caller, strcspn(caller, "("));
    vkp_text_add_printable(message, called, strcspn(called, "("));
}

static bool lacks_main_image(const char *printed) {
    const char *first = strstr(printed, "ERROR: "), *lack = strstr(printed, "'mainImage' : no matching");
    if (!lack && strstr(printed, "No function definition") && strstr(printed, " mainImage(")) return true;
    return first && lack && lack < first + strcspn(first, "\n");
}

bool vkp_glsl_explain(char *printed, VkpError *error) {
    restore_names(printed);
    /* Linking goes ahead after a mistake, and then misses every function. */
    char *linking = strstr(printed, "ERROR: Linking");
    if (linking && strstr(printed, "ERROR: ") != linking) *linking = '\0';
    if (lacks_main_image(printed)) return VKP_FAIL(error, VKP_PARSE, "the shader must define " MAIN_IMAGE);
    vkp_error_set(error, VKP_PARSE, "the shader does not compile:");
    const char *advice = advice_on(printed);
    int mistakes = 0;
    for (char *line = printed, *next; *line && mistakes < MOST_MISTAKES; line = next) {
        size_t length = strcspn(line, "\r\n");
        next = line + length + (line[length] != '\0');
        line[length] = '\0';
        mistakes += add_mistake(&error->message, line);
        add_call(&error->message, line);
    }
    if (advice) vkp_text_add(&error->message, "\n  %s", advice);
    if (mistakes > 0) return false;
    vkp_error_set(error, VKP_IO,
                  "glslangValidator ended without compiling the shader or naming a mistake in it: ");
    vkp_text_add_quoted(&error->message, printed);
    return false;
}
