#include "glsl_tokens.h"

#include <string.h>

#define WORD_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_0123456789"

static bool is_digit(char character) {
    return character >= '0' && character <= '9';
}

static const char *next_token(const char *text) {
    for (;;) {
        text += strspn(text, " \t\r\n");
        const char *closer = strncmp(text, "/*", 2) == 0 ? strstr(text + 2, "*/") : NULL;
        if (closer)
            text = closer + 2;
        else if (*text == '#' || strncmp(text, "//", 2) == 0)
            text += strcspn(text, "\n");
        else
            return text;
    }
}

/* An operator of several signs is a token for each, and an exponent's sign ends a number. No edit minds. */
static uint32_t token_length(const char *text) {
    if (strncmp(text, "/*", 2) == 0) return (uint32_t)strlen(text); /* a comment that never ends */
    size_t length = strspn(text, is_digit(*text) ? WORD_CHARACTERS "." : WORD_CHARACTERS);
    return length ? (uint32_t)length : 1;
}

/* Where the word is kept, or would be. */
static VkpWord **place_of(VkpTokens *tokens, const char *text, uint32_t length) {
    uint32_t hash = 0;
    for (uint32_t i = 0; i < length; i++) hash = hash * 61 + (uint8_t)text[i];
    VkpWord **place = &tokens->buckets[hash % VKP_WORD_BUCKETS];
    while (*place && ((*place)->length != length || memcmp((*place)->text, text, length) != 0))
        place = &(*place)->next;
    return place;
}

/* Until a bracket is closed, its closer is the one that was open before it. */
static void pair_brackets(VkpTokens *tokens) {
    static const char OPENERS[] = "([{", CLOSERS[] = ")]}";
    VkpToken *open = NULL;
    for (VkpToken *token = tokens->first; token < tokens->end; token++) {
        const char *closer = strchr(CLOSERS, *token->text);
        if (strchr(OPENERS, *token->text)) {
            token->closer = open;
            open = token;
        } else if (closer) {
            if (!open || *open->text != OPENERS[closer - CLOSERS]) return;
            VkpToken *outer = open->closer;
            open->closer = token;
            open = outer;
        }
    }
    tokens->is_balanced = !open;
}

VkpTokens *vkp_tokens_of(const char *text, VkpArena *arena, VkpError *error) {
    size_t count = 0;
    for (const char *at = next_token(text); *at && count <= VKP_MAX_TOKENS;
         at = next_token(at + token_length(at)))
        count++;
    if (count > VKP_MAX_TOKENS) {
        vkp_error_set(error, VKP_PARSE,
                      "the shader is too large: with its macros expanded, the limit is %d tokens",
                      VKP_MAX_TOKENS);
        return NULL;
    }
    VkpTokens *tokens = vkp_arena_array(arena, 1, sizeof *tokens);
    VkpToken *token = vkp_arena_array(arena, count + 2, sizeof *token);
    VkpWord *unused = vkp_arena_array(arena, count, sizeof *unused);
    if (!vkp_arena_check(arena, error)) return NULL;
    *token = (VkpToken){.text = "", .closer = token};
    tokens->text = text;
    tokens->first = ++token;
    for (text = next_token(text); *text; text = next_token(text + token++->length)) {
        *token = (VkpToken){.text = text, .length = token_length(text), .closer = token};
        if (is_digit(*text) || !strchr(WORD_CHARACTERS, *text)) continue;
        VkpWord **place = place_of(tokens, text, token->length);
        if (!*place) *(*place = unused++) = (VkpWord){.text = text, .length = token->length};
        token->word = *place;
    }
    *token = (VkpToken){.text = text, .closer = token};
    tokens->end = token;
    pair_brackets(tokens);
    return tokens;
}

void vkp_tokens_mark(VkpTokens *tokens, const char *words, uint32_t traits) {
    for (; *words; words += token_length(words) + 1) {
        VkpWord *word = *place_of(tokens, words, token_length(words));
        if (word) word->traits |= traits;
    }
}

bool vkp_token_is(const VkpToken *token, const char *text) {
    return strlen(text) == token->length && memcmp(token->text, text, token->length) == 0;
}
