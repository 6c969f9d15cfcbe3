/* Running another program on some text, without a shell. It does not outlive this process. */
#ifndef VKP_TOOL_H
#define VKP_TOOL_H

#include "core/base/arena.h"

enum { VKP_MAX_TOOL_WORDS = 8 };

/* Asked again and again during a wait, which ends once it is true. */
typedef struct {
    bool (*has_come)(void *context);
    void *context;
} VkpInterruption;

typedef struct {
    /* The program, which is looked for in PATH unless it is a path, and its arguments, none with a quote. The
     * name of the file that it is to write is added as the last, unless it writes to standard output. */
    const char *words[VKP_MAX_TOOL_WORDS];
    bool writes_to_output;
    const char *input;
    double timeout;
    /* Each of these may be left zero. */
    double most_cpu_seconds;
    size_t most_bytes;
    VkpInterruption interruption;
} VkpToolCall;

typedef enum {
    VKP_TOOL_ENDED,
    VKP_TOOL_MISSING,
    VKP_TOOL_CRASHED,
    VKP_TOOL_TIMED_OUT,
    VKP_TOOL_USED_ITS_CPU_TIME,
    VKP_TOOL_INTERRUPTED
} VkpToolOutcome;

/* In the arena, and followed by a zero byte. */
typedef struct {
    void *bytes;
    size_t size;
} VkpToolFile;

typedef struct {
    VkpToolOutcome outcome;
    uint32_t status;              /* with which it ended or crashed, if that is known */
    int signal;                   /* that it crashed with, or 0 */
    VkpToolFile printed, written; /* the first 16 MiB of each; empty if there is no such file */
} VkpToolResult;

/* Fails with io if it cannot have a temporary folder, or cannot start a program that exists. */
bool vkp_tool_run(const VkpToolCall *call, VkpArena *arena, VkpToolResult *result, VkpError *error);

#endif
