/* A shader's source as people save and paste it. */
#ifndef VKP_GLSL_TEXT_H
#define VKP_GLSL_TEXT_H

#include "core/base/arena.h"

/* Whether the bytes are UTF-16, which has zero bytes in it. */
bool vkp_glsl_is_wide(const char *bytes, size_t size);

/* Gives the same lines in ASCII, or NULL. Every kind of space becomes a plain one. Any other character that
 * GLSL lacks becomes '@', which a comment may hold and code may not. */
char *vkp_glsl_to_ascii(const char *bytes, size_t size, VkpArena *arena);

#endif
