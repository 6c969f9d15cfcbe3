/* Locks, libraries and the environment, on each operating system. */
#ifndef VKP_SYSTEM_H
#define VKP_SYSTEM_H

#include "base.h"
#include <stdio.h>

#ifdef _WIN32
typedef struct {
    void *word; /* an SRWLOCK, without windows.h */
} VkpLock;
#define VKP_LOCK_INITIALIZER                                                                                 \
    { NULL }
#else
#include <pthread.h>
typedef pthread_mutex_t VkpLock;
#define VKP_LOCK_INITIALIZER PTHREAD_MUTEX_INITIALIZER
#endif

void vkp_lock_init(VkpLock *lock);
void vkp_lock_take(VkpLock *lock);
void vkp_lock_give(VkpLock *lock);
void vkp_lock_end(VkpLock *lock);

/* Counts up from 1, over all threads. */
uint64_t vkp_unique_number(void);

/* A symbol of a library that is already loaded, or with NULL of the program. */
void *vkp_find_symbol(const char *library, const char *name);

/* A symbol of the library or program in which this address lies. */
void *vkp_find_symbol_beside(const void *address, const char *name);

/* The same, but loads the library if need be, for good. */
void *vkp_load_symbol(const char *library, const char *name);

/* Whether two addresses lie in one library or program. */
bool vkp_same_library(const void *a, const void *b);

/* The value of an environment variable, or NULL if it is unset or empty. */
const char *vkp_environment(const char *name);

/* Whether it is set to anything but 0. */
bool vkp_is_switched_on(const char *name);

#endif
