/* Keeping the process's locale as the program set it. */
#ifndef VKP_SAVED_LOCALE_H
#define VKP_SAVED_LOCALE_H

/* Around a library's call that may set the process's locale. Restoring frees the note. */
char *vkp_locale_note(void);
void vkp_locale_use_environments_characters(void);
void vkp_locale_restore(char *noted);

#endif
