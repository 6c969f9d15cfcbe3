/* Sentences built in a fixed buffer, so that reporting a failure can itself never fail or leak. */
#ifndef VKP_TEXT_H
#define VKP_TEXT_H

#include "base.h"
#include <stdarg.h>

enum { VKP_TEXT_SIZE = 4096 };

typedef struct {
    size_t length;
    char data[VKP_TEXT_SIZE]; /* always terminated; ends in "..." when something did not fit */
} VkpText;

void vkp_text_clear(VkpText *text);
void vkp_text_add(VkpText *text, const char *format, ...) VKP_PRINTF(2);
void vkp_text_add_list(VkpText *text, const char *format, va_list arguments) VKP_VPRINTF(2);
void vkp_text_add_version(VkpText *text, uint32_t version);

/* Adds text from outside with its control characters and bad UTF-8 escaped, so it cannot steer a terminal. */
void vkp_text_add_printable(VkpText *text, const char *foreign, size_t length);
void vkp_text_add_quoted(VkpText *text, const char *foreign);
void vkp_text_add_lines(VkpText *text, const char *foreign, const char *line_break);

/* The length of the well-formed UTF-8 character at `bytes`, or 0. */
size_t vkp_utf8_length(const char *bytes, size_t available);

/* Writes the printable form of the first character to `escaped`, and returns how many bytes it covered. */
size_t vkp_escape_character(const char *bytes, size_t available, char escaped[8]);

/* Unlike tolower, this does not follow the locale. */
static inline char vkp_lower(char letter) {
    return (char)(letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter);
}

bool vkp_contains_ignoring_case(const char *whole, const char *part);

#endif
