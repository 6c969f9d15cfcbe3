/* What a word that we do not know was meant to be: another API's word for one of ours, a misspelling, or a
 * part of a name. No suggestion is better than a wrong one. Case and punctuation make no difference. */
#ifndef VKP_SPELLING_H
#define VKP_SPELLING_H

#include "core/base/arena.h"
#include "core/base/names.h"
#include "foreign_words.h"

/* Set `word`, and consider each valid word in turn. `nearest` is NULL while there is nothing to suggest. */
typedef struct {
    const char *word, *nearest;
    bool own_words_only; /* other APIs' words are not translated */
    size_t most_typos;   /* 0 for as many as the word's length allows */

    size_t rank; /* of the best so far; less is better, and 0 is before the first */
    VkpWord plain;
    VkpMeanings meanings;
} VkpSpelling;

void vkp_spelling_consider(VkpSpelling *spelling, const char *candidate);

/* Adds " (did you mean 'x'?)", and what else someone who wrote `word` must know to use that. */
void vkp_text_add_meant(VkpText *text, const char *word, const char *nearest);

/* Adds " (did you mean 'x'?)" if one of the strings is close to `word`. */
void vkp_text_add_suggestion(VkpText *text, const VkpStrings *strings, const char *word);

const char *vkp_nearest_name(VkpNameKind kind, const char *word);

#endif
