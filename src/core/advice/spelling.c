#include "spelling.h"

#include <string.h>

enum { SAME = 1, TRANSLATED, MISSPELT = TRANSLATED + VKP_MOST_MEANINGS, PART = MISSPELT + 3, UNLIKE };

static size_t smaller(size_t a, size_t b) {
    return a < b ? a : b;
}

/* Insertions, deletions, replacements and swaps of neighbours. */
static size_t edit_distance(const char *a, const char *b) {
    size_t rows[3][sizeof(VkpWord)] = {{0}}, a_length = strlen(a), b_length = strlen(b);
    for (size_t j = 0; j <= b_length; j++) rows[0][j] = j;
    for (size_t i = 1; i <= a_length; i++) {
        size_t *row = rows[i % 3], *above = rows[(i + 2) % 3], *two_above = rows[(i + 1) % 3];
        row[0] = i;
        for (size_t j = 1; j <= b_length; j++) {
            row[j] = smaller(smaller(above[j], row[j - 1]) + 1, above[j - 1] + (a[i - 1] != b[j - 1]));
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                row[j] = smaller(row[j], two_above[j - 2] + 1);
        }
    }
    return rows[a_length % 3][b_length];
}

/* Other digits make another thing: a depth, an angle, a version. */
static bool has_same_digits(const char *a, const char *b) {
    for (;; a++, b++) {
        a += strcspn(a, "0123456789");
        b += strcspn(b, "0123456789");
        if (*a != *b || !*a) return *a == *b;
    }
}

/* Whether the candidate has `word` from the start of one of its own words: whole, or at least four letters.
 */
static bool has_part(const char *candidate, const char *word) {
    size_t length = strlen(word);
    for (const char *start = candidate; *start && length >= 3; start++) {
        if (start > candidate && start[-1] != '_' && start[-1] != '-') continue;
        const char *at = start, *letter = word;
        for (; *letter && (vkp_lower(*at) == *letter || *at == '_' || *at == '-'); at++)
            letter += vkp_lower(*at) == *letter;
        if (!*letter && (length >= 4 || !*at || *at == '_' || *at == '-')) return true;
    }
    return false;
}

static size_t rank_of(const VkpSpelling *spelling, const char *candidate) {
    VkpWord plain = vkp_plain_word(candidate);
    const char *word = spelling->plain.letters;
    if (!*word || !*plain.letters) return UNLIKE;
    if (strcmp(word, plain.letters) == 0) return SAME;
    for (uint32_t i = 0; i < spelling->meanings.count; i++)
        if (strcmp(spelling->meanings.words[i].letters, plain.letters) == 0) return TRANSLATED + i;
    if (spelling->meanings.are_all) return UNLIKE;
    size_t length = strlen(word), distance = edit_distance(word, plain.letters);
    size_t most_typos = spelling->most_typos ? spelling->most_typos : (size_t)(length >= 3) + (length >= 7);
    if (distance <= most_typos && has_same_digits(word, plain.letters)) return MISSPELT + distance;
    return has_part(candidate, word) ? PART : UNLIKE;
}

void vkp_spelling_consider(VkpSpelling *spelling, const char *candidate) {
    if (spelling->rank == 0) {
        spelling->rank = UNLIKE;
        spelling->plain = vkp_plain_word(spelling->word);
        if (!spelling->own_words_only) vkp_translate(spelling->word, &spelling->meanings);
    }
    size_t rank = rank_of(spelling, candidate);
    if (rank < spelling->rank) {
        spelling->rank = rank;
        spelling->nearest = candidate;
    } else if (rank == PART && spelling->rank == PART && spelling->nearest) {
        /* A part of several names stands for none of them. */
        if (strcmp(candidate, spelling->nearest) != 0) spelling->nearest = NULL;
    }
}

void vkp_text_add_meant(VkpText *text, const char *word, const char *nearest) {
    if (!nearest) return;
    vkp_text_add(text, " (did you mean ");
    vkp_text_add_quoted(text, nearest);
    vkp_text_add(text, "?)");
    const char *note = vkp_translation_note(word, nearest);
    if (note) vkp_text_add(text, ": %s", note);
}

/* What follows the vendor's tag in VK_KHR_swapchain. */
static const char *after_vendor(const char *name) {
    const char *end = strncmp(name, "VK_", 3) == 0 ? strchr(name + 3, '_') : NULL;
    return end ? end + 1 : name;
}

void vkp_text_add_suggestion(VkpText *text, const VkpStrings *strings, const char *word) {
    /* These names are much alike, so only a near miss means anything. */
    VkpSpelling spelling = {.word = word, .own_words_only = true, .most_typos = 1};
    const char *namesake = NULL;
    for (uint32_t i = 0; i < strings->count; i++) {
        vkp_spelling_consider(&spelling, strings->items[i]);
        if (strcmp(after_vendor(word), after_vendor(strings->items[i])) == 0) namesake = strings->items[i];
    }
    vkp_text_add_meant(text, word, namesake ? namesake : spelling.nearest);
}

const char *vkp_nearest_name(VkpNameKind kind, const char *word) {
    VkpSpelling spelling = {.word = word};
    const VkpNameTable *table = vkp_name_table(kind);
    for (uint32_t i = 0; i < table->count; i++) {
        const VkpName *entry = &table->names[i];
        vkp_spelling_consider(&spelling, entry->name);
        bool in_full = entry->prefix_length && strlen(word) > strlen(entry->name) + entry->prefix_length / 2;
        if (in_full) vkp_spelling_consider(&spelling, entry->spelling);
    }
    return spelling.nearest;
}
