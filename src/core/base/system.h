/* Locks, libraries, the environment and the terminal, on each operating system. */
#ifndef VKP_SYSTEM_H
#define VKP_SYSTEM_H

#include "base.h"
#include <stdio.h>

#ifdef _WIN32
typedef struct {
    void *word; /* an SRWLOCK, without windows.h */
} VkpLock;
#else
#include <pthread.h>
typedef pthread_mutex_t VkpLock;
#endif

void vkp_lock_init(VkpLock *lock);
void vkp_lock_take(VkpLock *lock);
void vkp_lock_give(VkpLock *lock);
void vkp_lock_end(VkpLock *lock);

/* Counts up from 1, over all threads. */
uint64_t vkp_unique_number(void);

/* Keeps this module loaded after lua_close: drivers' threads and the display still point into it. */
void vkp_pin_module(void);

/* A symbol of a library that is already loaded, or with NULL of the program and of what we link. */
void *vkp_find_symbol(const char *library, const char *name);

/* The same, but loads the library if need be, for good. */
void *vkp_load_symbol(const char *library, const char *name);

/* Whether two addresses lie in one library or program. */
bool vkp_same_library(const void *a, const void *b);

/* Opens /dev/null for each standard descriptor that is closed. Else the next socket or device would take its
 * number, and get what the script prints. */
void vkp_fill_standard_descriptors(void);

/* Around a library's call that may set the process's locale. Restoring frees the note. */
char *vkp_locale_note(void);
void vkp_locale_use_environments_characters(void);
void vkp_locale_restore(char *noted);

/* The value of an environment variable, or NULL if it is unset or empty. */
const char *vkp_environment(const char *name);

/* Whether it is set to anything but 0. */
bool vkp_is_switched_on(const char *name);

bool vkp_is_terminal(FILE *file);

/* Waits until standard input has something, for less than a second. */
void vkp_await_input(double seconds);

/* Whether standard input is a pipe or file with nothing more to come. */
bool vkp_input_has_ended(void);

#endif
