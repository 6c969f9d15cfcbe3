/* Running another program on some text, without a shell. */
#ifndef VKP_TOOL_H
#define VKP_TOOL_H

#include "core/base/arena.h"

enum { VKP_MAX_TOOL_WORDS = 8 };

typedef struct {
    /* The program, which is looked for in PATH, and its arguments, none with a space or a quote. The name of
     * the file that it is to write is added as the last. */
    const char *words[VKP_MAX_TOOL_WORDS];
    const char *input;
    double timeout;
} VkpToolCall;

/* In the arena, and followed by a zero byte. */
typedef struct {
    void *bytes;
    size_t size;
} VkpToolFile;

typedef struct {
    enum { VKP_TOOL_ENDED, VKP_TOOL_MISSING, VKP_TOOL_TIMED_OUT } outcome;
    VkpToolFile printed, written; /* the first 16 MiB of each; empty if there is no such file */
} VkpToolResult;

/* Fails with io if it cannot have a temporary folder, or cannot start a program that exists. */
bool vkp_tool_run(const VkpToolCall *call, VkpArena *arena, VkpToolResult *result, VkpError *error);

#endif
