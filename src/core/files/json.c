#include "json.h"

#include <string.h>

static const char TOO_DEEP[] = "nested too deep";
static const char ESCAPES[] = "\"\\/bfnrt", ESCAPED[] = "\"\\/\b\f\n\r\t";

VkpJson vkp_json_begin(const char *text, size_t length) {
    return (VkpJson){.start = text, .at = text, .end = text + length};
}

static VkpJsonValue fail(VkpJson *json, const char *at, const char *fault) {
    json->at = at;
    json->fault = fault;
    return (VkpJsonValue){.kind = VKP_JSON_FAULT};
}

static char skip_space(VkpJson *json) {
    const char *at = json->at;
    while (*at == ' ' || *at == '\n' || *at == '\t' || *at == '\r') at++;
    json->at = at;
    return *at;
}

static bool is_digit(char letter) {
    return letter >= '0' && letter <= '9';
}

/* Returns how many of four hexadecimal digits there are. */
static int read_unit(const char *at, uint32_t *unit) {
    *unit = 0;
    for (int i = 0; i < 4; i++) {
        char letter = vkp_lower(at[i]);
        if (!is_digit(letter) && (letter < 'a' || letter > 'f')) return i;
        *unit = *unit << 4 | (uint32_t)(is_digit(letter) ? letter - '0' : letter - 'a' + 10);
    }
    return 4;
}

static VkpJsonValue read_string(VkpJson *json) {
    VkpJsonValue string = {.kind = VKP_JSON_STRING, .text = json->at + 1};
    const char *at = string.text;
    for (;; at++) {
        while ((unsigned char)*at >= ' ' && *at != '"' && *at != '\\') at++;
        if (*at == '"') break;
        if (*at++ != '\\') return fail(json, at - 1, "a string holds a control character");
        uint32_t unit;
        int digits = *at == 'u' ? read_unit(at + 1, &unit) : -1;
        if (digits < 4 && !(*at && strchr(ESCAPES, *at)))
            return fail(json, at + 1 + digits, "a string holds an unknown escape");
        string.has_escapes = true;
    }
    string.length = (size_t)(at - string.text);
    json->at = at + 1;
    return string;
}

static bool skip_digits(const char **at) {
    const char *first = *at;
    while (is_digit(**at)) ++*at;
    return *at > first;
}

static VkpJsonValue read_number(VkpJson *json) {
    const char *text = json->at, *at = text + (*text == '-');
    if (*at == '0')
        at++;
    else if (!skip_digits(&at))
        return fail(json, at, "a value should start here");
    if (*at == '.') {
        at++;
        if (!skip_digits(&at)) return fail(json, at, "a number lacks its fraction");
    }
    if (*at == 'e' || *at == 'E') {
        at += at[1] == '+' || at[1] == '-' ? 2 : 1;
        if (!skip_digits(&at)) return fail(json, at, "a number lacks its exponent");
    }
    json->at = at;
    return (VkpJsonValue){.kind = VKP_JSON_NUMBER, .text = text, .length = (size_t)(at - text)};
}

static VkpJsonValue read_word(VkpJson *json, const char *word, VkpJsonKind kind) {
    for (; *word; word++, json->at++)
        if (*json->at != *word) return fail(json, json->at, "a word is not true, false or null");
    return (VkpJsonValue){.kind = kind};
}

static VkpJsonValue open_container(VkpJson *json, VkpJsonKind kind) {
    if (json->depth == VKP_JSON_DEEPEST) return fail(json, json->at, TOO_DEEP);
    json->depth++;
    json->at++;
    return (VkpJsonValue){.kind = kind};
}

VkpJsonValue vkp_json_value(VkpJson *json) {
    switch (skip_space(json)) {
    case '{': return open_container(json, VKP_JSON_OBJECT);
    case '[': return open_container(json, VKP_JSON_ARRAY);
    case '"': return read_string(json);
    case 't': return read_word(json, "true", VKP_JSON_TRUE);
    case 'f': return read_word(json, "false", VKP_JSON_FALSE);
    case 'n': return read_word(json, "null", VKP_JSON_NULL);
    default: return read_number(json);
    }
}

static bool expect(VkpJson *json, char mark, const char *fault) {
    if (skip_space(json) != mark) fail(json, json->at, fault);
    return !json->fault;
}

static bool read_key(VkpJson *json, VkpJsonValue *key) {
    if (!expect(json, '"', "a key in quotes should start here")) return false;
    *key = read_string(json);
    if (json->fault || !expect(json, ':', "a colon is missing")) return false;
    json->at++;
    return true;
}

bool vkp_json_next(VkpJson *json, VkpJsonValue *container, VkpJsonValue *key) {
    if (json->fault) return false;
    bool is_object = container->kind == VKP_JSON_OBJECT;
    if (skip_space(json) == (is_object ? '}' : ']')) {
        json->depth--;
        json->at++;
        return false;
    }
    if (container->has_items) {
        if (!expect(json, ',', "a comma or a closing bracket is missing")) return false;
        json->at++;
    }
    container->has_items = true;
    return !is_object || read_key(json, key);
}

void vkp_json_skip(VkpJson *json) { // NOLINT(misc-no-recursion): VKP_JSON_DEEPEST bounds it
    VkpJsonValue value = vkp_json_value(json), key;
    if (value.kind != VKP_JSON_OBJECT && value.kind != VKP_JSON_ARRAY) return;
    while (vkp_json_next(json, &value, &key)) vkp_json_skip(json);
}

static void add_place(const VkpJson *json, VkpText *text) {
    unsigned line = 1, column = 1;
    for (const char *at = json->start; at < json->at; at++) {
        line += *at == '\n';
        column = *at == '\n' ? 1 : column + ((*at & 0xC0) != 0x80);
    }
    vkp_text_add(text, ", at line %u, column %u", line, column);
}

bool vkp_json_end(VkpJson *json, VkpError *error) {
    if (!json->fault) {
        skip_space(json);
        if (json->at == json->end) return true;
        json->fault = "more follows its end";
    }
    if (json->fault == TOO_DEEP)
        vkp_error_set(error, VKP_PARSE, "the JSON is nested past the limit of %d levels", VKP_JSON_DEEPEST);
    else if (json->at == json->end)
        vkp_error_set(error, VKP_PARSE, "the JSON is cut short");
    else
        vkp_error_set(error, VKP_PARSE, "the JSON is damaged: %s", json->fault);
    add_place(json, &error->message);
    return false;
}

/* Reads the digits after \u, and a second escape if the two are a pair. Half a pair becomes U+FFFD. */
static uint32_t read_code_point(const char **at) {
    uint32_t high, low = 0;
    *at += read_unit(*at, &high);
    if (high < 0xD800 || high > 0xDFFF) return high;
    if ((*at)[0] == '\\' && (*at)[1] == 'u') read_unit(*at + 2, &low);
    if (high > 0xDBFF || low < 0xDC00 || low > 0xDFFF) return 0xFFFD;
    *at += 6;
    return 0x10000 + ((high & 0x3FF) << 10 | (low & 0x3FF));
}

static char *write_utf8(uint32_t code, char *bytes) {
    static const uint32_t LEADS[] = {0, 0xC0, 0xE0, 0xF0};
    int more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    *bytes++ = (char)(LEADS[more] | code >> 6 * more);
    while (more-- > 0) *bytes++ = (char)(0x80 | (code >> 6 * more & 0x3F));
    return bytes;
}

size_t vkp_json_unescape(const VkpJsonValue *string, char *bytes) {
    char *out = bytes;
    for (const char *at = string->text; at < string->text + string->length;) {
        if (*at != '\\') {
            *out++ = *at++;
            continue;
        }
        at += 2;
        if (at[-1] == 'u')
            out = write_utf8(read_code_point(&at), out);
        else
            *out++ = ESCAPED[strchr(ESCAPES, at[-1]) - ESCAPES];
    }
    return (size_t)(out - bytes);
}
