/* Rewriting a shader so that GLSL 4.50 takes it, and draws it, as WebGL does. Every line keeps its number. */
#ifndef VKP_WEBGL_H
#define VKP_WEBGL_H

#include "glsl_tokens.h"

/* Goes before a name of the script's that might mean something else to the compiler. */
#define VKP_OWN_PREFIX "vkp_own_"

/* Goes through the preprocessor after the source, as on Shadertoy, where mainImage may be a macro. The
 * prelude calls it. */
#define VKP_CALL_OF_MAIN_IMAGE "\n\nvoid vkp_main() { mainImage(vkp_shade, vkp_pixel); }\n"

/* In GLSL ES 3.00, the words that only later and desktop versions know are the script's to use. */
typedef enum { VKP_GLSL_ES, VKP_GLSL_DESKTOP } VkpDialect;

/* Works out the edits. Call it once. */
void vkp_webgl_study(VkpTokens *tokens);

/* The edited source, or NULL without memory. */
const char *vkp_webgl_write(const VkpTokens *tokens, VkpDialect dialect, VkpArena *arena);

#endif
