/* GLSL without macros, cut into words, numbers and signs. */
#ifndef VKP_GLSL_TOKENS_H
#define VKP_GLSL_TOKENS_H

#include "core/base/arena.h"

/* One for all the places where a word stands. */
typedef struct VkpWord {
    const char *text;
    uint32_t length, traits; /* the traits are the caller's */
    struct VkpWord *next;
} VkpWord;

typedef struct VkpToken {
    const char *text; /* between tokens lie spaces, comments and directives */
    uint32_t length;
    uint32_t edits;          /* the caller's */
    VkpWord *word;           /* NULL for a number or a sign */
    struct VkpToken *closer; /* of a bracket that opens; of any other token, itself */
} VkpToken;

enum { VKP_MAX_TOKENS = 1 << 18, VKP_WORD_BUCKETS = 1 << 12 };

typedef struct {
    const char *text;
    VkpToken *first, *end; /* an empty token stands before the first, and one at the end */
    bool is_balanced;
    VkpWord *buckets[VKP_WORD_BUCKETS];
} VkpTokens;

/* Fails with parse past the limit. The tokens point into the text. */
VkpTokens *vkp_tokens_of(const char *text, VkpArena *arena, VkpError *error);

/* Adds traits to those of the words, each followed by a space, that the text has. */
void vkp_tokens_mark(VkpTokens *tokens, const char *words, uint32_t traits);

bool vkp_token_is(const VkpToken *token, const char *text);

#endif
