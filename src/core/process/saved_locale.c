#include "saved_locale.h"

#include <locale.h>
#include <stdlib.h>
#include <string.h>

char *vkp_locale_note(void) {
    const char *name = setlocale(LC_ALL, NULL);
    char *copy = name ? malloc(strlen(name) + 1) : NULL;
    return copy ? memcpy(copy, name, strlen(name) + 1) : NULL;
}

void vkp_locale_use_environments_characters(void) {
    const char *name = setlocale(LC_CTYPE, NULL);
    if (name && strcmp(name, "C") == 0) (void)setlocale(LC_CTYPE, "");
}

void vkp_locale_restore(char *noted) {
    const char *name = setlocale(LC_ALL, NULL);
    if (noted && name && strcmp(noted, name) != 0) (void)setlocale(LC_ALL, noted);
    free(noted);
}
