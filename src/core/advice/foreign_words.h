/* Our words for those of Vulkan's structs, wgpu, SDL, OpenGL, GLFW and LÖVE. They serve only for advice. */
#ifndef VKP_FOREIGN_WORDS_H
#define VKP_FOREIGN_WORDS_H

#include "core/base/text.h"

enum { VKP_MOST_MEANINGS = 6 };

/* A word in lower case, without punctuation. One that is too long is empty. */
typedef struct {
    char letters[97];
} VkpWord;

VkpWord vkp_plain_word(const char *word);

/* Which of them is meant depends on what is valid where the word was used. */
typedef struct {
    VkpWord words[VKP_MOST_MEANINGS]; /* likeliest first */
    uint32_t count;
    bool are_all; /* the word is understood, so a name that only looks like it is another thing */
} VkpMeanings;

/* Adds to `meanings`. */
void vkp_translate(const char *word, VkpMeanings *meanings);

/* How `ours` differs from the word that it translates, or NULL. */
const char *vkp_translation_note(const char *word, const char *ours);

#endif
