#include "text.h"

#include <stdio.h>
#include <string.h>

enum { LONGEST_QUOTE = 200 };

void vkp_text_clear(VkpText *text) {
    text->length = 0;
    text->data[0] = '\0';
}

static bool is_continuation(char byte) {
    return ((unsigned char)byte & 0xC0) == 0x80;
}

static void end_with_ellipsis(VkpText *text) {
    size_t at = VKP_TEXT_SIZE - sizeof "...";
    while (at > 0 && is_continuation(text->data[at])) at--;
    memset(text->data + at, '.', VKP_TEXT_SIZE - 1 - at);
    text->length = VKP_TEXT_SIZE - 1;
}

void vkp_text_add_list(VkpText *text, const char *format, va_list arguments) {
    size_t room = VKP_TEXT_SIZE - text->length;
    int written = vsnprintf(text->data + text->length, room, format, arguments);
    if (written >= 0 && (size_t)written < room)
        text->length += (size_t)written;
    else
        end_with_ellipsis(text);
}

void vkp_text_add(VkpText *text, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vkp_text_add_list(text, format, arguments);
    va_end(arguments);
}

void vkp_text_add_version(VkpText *text, uint32_t version) {
    vkp_text_add(text, "%u.%u", (version >> 22) & 0x7F, (version >> 12) & 0x3FF);
}

size_t vkp_utf8_length(const char *bytes, size_t available) {
    static const uint32_t SMALLEST[] = {0, 0, 0x80, 0x800, 0x10000};
    unsigned char lead = (unsigned char)bytes[0];
    if (lead < 0x80) return 1;
    size_t length = lead >= 0xF8 ? 0 : lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : lead >= 0xC0 ? 2 : 0;
    if (length == 0 || length > available) return 0;
    uint32_t code = lead & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        if (!is_continuation(bytes[i])) return 0;
        code = code << 6 | ((unsigned char)bytes[i] & 0x3FU);
    }
    bool surrogate = code >= 0xD800 && code <= 0xDFFF;
    return code < SMALLEST[length] || code > 0x10FFFF || surrogate ? 0 : length;
}

/* Unicode's marks of direction, which reorder what a terminal shows, and its separators of lines. */
static bool rearranges_text(const unsigned char *bytes, size_t length) {
    if (length == 2) return bytes[0] == 0xD8 && bytes[1] == 0x9C;
    uint32_t code = length == 3 ? (bytes[0] & 0xFU) << 12 | (bytes[1] & 0x3FU) << 6 | (bytes[2] & 0x3FU) : 0;
    return code == 0x200E || code == 0x200F || (code >= 0x2028 && code <= 0x202E) ||
           (code >= 0x2066 && code <= 0x2069);
}

size_t vkp_escape_character(const char *bytes, size_t available, char escaped[8]) {
    unsigned char lead = (unsigned char)bytes[0];
    size_t length = vkp_utf8_length(bytes, available);
    bool control =
        lead < 0x20 || lead == 0x7F || (length == 2 && lead == 0xC2 && (unsigned char)bytes[1] < 0xA0);
    if (length == 0 || control || rearranges_text((const unsigned char *)bytes, length)) {
        (void)snprintf(escaped, 8, "\\x%02X", lead);
        return 1;
    }
    memcpy(escaped, bytes, length);
    escaped[length] = '\0';
    return length;
}

void vkp_text_add_printable(VkpText *text, const char *foreign, size_t length) {
    for (size_t at = 0; at < length && text->length < VKP_TEXT_SIZE - 1;) {
        char escaped[8];
        at += vkp_escape_character(foreign + at, length - at, escaped);
        vkp_text_add(text, "%s", escaped);
    }
}

void vkp_text_add_quoted(VkpText *text, const char *foreign) {
    size_t length = strlen(foreign);
    vkp_text_add(text, "'");
    vkp_text_add_printable(text, foreign, length < LONGEST_QUOTE ? length : LONGEST_QUOTE);
    vkp_text_add(text, "%s'", length > LONGEST_QUOTE ? "..." : "");
}

void vkp_text_add_lines(VkpText *text, const char *foreign, const char *line_break) {
    while (*foreign) {
        size_t length = strcspn(foreign, "\n");
        vkp_text_add_printable(text, foreign, length);
        foreign += length;
        if (*foreign && *++foreign) vkp_text_add(text, "%s", line_break);
    }
}

bool vkp_contains_ignoring_case(const char *whole, const char *part) {
    for (;; whole++) {
        size_t at = 0;
        while (part[at] && vkp_lower(whole[at]) == vkp_lower(part[at])) at++;
        if (!part[at]) return true;
        if (!*whole) return false;
    }
}
