/* Telling a script what glslangValidator found wrong with its shader. */
#ifndef VKP_GLSL_MISTAKES_H
#define VKP_GLSL_MISTAKES_H

#include "core/base/error.h"

/* Fails with parse, or with io if no mistake is named. It writes over what was printed. */
bool vkp_glsl_explain(char *printed, VkpError *error);

#endif
