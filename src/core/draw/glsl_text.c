#include "glsl_text.h"

#include <string.h>

typedef enum { UTF_8, UTF_16_LITTLE, UTF_16_BIG } Encoding;

/* By its byte order mark, or else by its first two characters, which are ASCII in any shader. */
static Encoding encoding_of(const char *bytes, size_t size) {
    if (size < 4 || size % 2) return UTF_8;
    if (memcmp(bytes, "\xFF\xFE", 2) == 0 || (bytes[0] && !bytes[1] && bytes[2] && !bytes[3]))
        return bytes[2] || bytes[3] ? UTF_16_LITTLE : UTF_8;
    if (memcmp(bytes, "\xFE\xFF", 2) == 0 || (!bytes[0] && bytes[1] && !bytes[2] && bytes[3]))
        return UTF_16_BIG;
    return UTF_8;
}

bool vkp_glsl_is_wide(const char *bytes, size_t size) {
    return encoding_of(bytes, size) != UTF_8;
}

/* A byte that is not UTF-8 is taken as Latin-1. */
static uint32_t next_character(Encoding encoding, const char *bytes, size_t size, size_t *at) {
    const uint8_t *first = (const uint8_t *)bytes + *at;
    if (encoding != UTF_8) {
        *at += 2;
        return (uint32_t)first[encoding == UTF_16_LITTLE] << 8 | first[encoding == UTF_16_BIG];
    }
    size_t length = vkp_utf8_length(bytes + *at, size - *at);
    uint32_t code = length > 1 ? first[0] & (0x7FU >> length) : first[0];
    for (size_t i = 1; i < length; i++) code = code << 6 | (first[i] & 0x3FU);
    *at += length ? length : 1;
    return code;
}

/* Unicode's spaces, and what has no width. */
static bool is_blank(uint32_t code) {
    static const uint16_t RANGES[][2] = {
        {0x0B, 0x0C},     {0x85, 0x85},     {0xA0, 0xA0},     {0xAD, 0xAD},     {0x1680, 0x1680},
        {0x2000, 0x200F}, {0x2028, 0x202F}, {0x205F, 0x2069}, {0x3000, 0x3000}, {0xFEFF, 0xFEFF}};
    for (uint32_t i = 0; i < VKP_COUNT(RANGES); i++)
        if (code >= RANGES[i][0] && code <= RANGES[i][1]) return true;
    return false;
}

char *vkp_glsl_to_ascii(const char *bytes, size_t size, VkpArena *arena) {
    Encoding encoding = encoding_of(bytes, size);
    char *ascii = vkp_arena_array(arena, size + 1, 1), *end = ascii;
    uint32_t previous = 0;
    for (size_t at = 0; ascii && at < size;) {
        uint32_t code = next_character(encoding, bytes, size, &at);
        if (code != '\n' || previous != '\r')
            *end++ = (char)(code == '\r' ? '\n' : is_blank(code) ? ' ' : code && code < 0x80 ? code : '@');
        previous = code;
    }
    return ascii;
}
