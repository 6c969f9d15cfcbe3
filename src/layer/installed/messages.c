#include "installed.h"
#include <stdarg.h>

VKP_VPRINTF(2) static void write_line(const char *kind, const char *format, va_list arguments) {
    char text[4096];
    (void)vsnprintf(text, sizeof text, format, arguments);
    (void)fprintf(stderr, "vkpresent: %s%s\n", kind, text);
    (void)fflush(stderr);
}

#define SAYING(function, kind)                                                                               \
    void function(const char *format, ...) {                                                                 \
        va_list arguments;                                                                                   \
        va_start(arguments, format);                                                                         \
        write_line(kind, format, arguments);                                                                 \
        va_end(arguments);                                                                                   \
    }

SAYING(say, "")
SAYING(say_gap, "cannot simulate ")
SAYING(say_mistake, "the program ")

Name name_of(VkpNameKind kind, uint32_t value) {
    Name name;
    const char *known = vkp_name_of(kind, value, NULL);
    if (known)
        (void)snprintf(name.text, sizeof name.text, "%s", known);
    else
        (void)snprintf(name.text, sizeof name.text, "%u", value);
    return name;
}
