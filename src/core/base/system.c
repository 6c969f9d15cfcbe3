#include "system.h"

#include <stdlib.h>
#include <string.h>

#ifdef _WIN32

#include <windows.h>

void vkp_lock_init(VkpLock *lock) {
    InitializeSRWLock((SRWLOCK *)lock);
}

void vkp_lock_take(VkpLock *lock) {
    AcquireSRWLockExclusive((SRWLOCK *)lock);
}

void vkp_lock_give(VkpLock *lock) {
    ReleaseSRWLockExclusive((SRWLOCK *)lock);
}

void vkp_lock_end(VkpLock *lock) {
    (void)lock;
}

static VkpLock numbering = {NULL};

void *vkp_find_symbol(const char *library, const char *name) {
    HMODULE module = GetModuleHandleA(library);
    return module ? (void *)GetProcAddress(module, name) : NULL;
}

void *vkp_find_symbol_beside(const void *address, const char *name) {
    MEMORY_BASIC_INFORMATION place;
    return VirtualQuery(address, &place, sizeof place) ? (void *)GetProcAddress(place.AllocationBase, name)
                                                       : NULL;
}

void *vkp_load_symbol(const char *library, const char *name) {
    HMODULE module = GetModuleHandleA(library);
    if (!module) module = LoadLibraryA(library);
    return module ? (void *)GetProcAddress(module, name) : NULL;
}

bool vkp_same_library(const void *a, const void *b) {
    MEMORY_BASIC_INFORMATION first, second;
    return VirtualQuery(a, &first, sizeof first) && VirtualQuery(b, &second, sizeof second) &&
           first.AllocationBase == second.AllocationBase;
}

#else

#include <dlfcn.h>

void vkp_lock_init(VkpLock *lock) {
    pthread_mutex_init(lock, NULL);
}

void vkp_lock_take(VkpLock *lock) {
    pthread_mutex_lock(lock);
}

void vkp_lock_give(VkpLock *lock) {
    pthread_mutex_unlock(lock);
}

void vkp_lock_end(VkpLock *lock) {
    pthread_mutex_destroy(lock);
}

static VkpLock numbering = PTHREAD_MUTEX_INITIALIZER;

void *vkp_find_symbol(const char *library, const char *name) {
    if (!library) return dlsym(RTLD_DEFAULT, name);
    void *loaded = dlopen(library, RTLD_LAZY | RTLD_NOLOAD);
    if (!loaded) return NULL;
    void *symbol = dlsym(loaded, name);
    dlclose(loaded);
    return symbol;
}

/* With musl RTLD_DEFAULT leaves out what a module links, if the module was loaded locally, as Lua's are. */
void *vkp_find_symbol_beside(const void *address, const char *name) {
    Dl_info place;
    void *symbol = vkp_find_symbol(NULL, name);
    return symbol || !dladdr(address, &place) ? symbol : vkp_find_symbol(place.dli_fname, name);
}

void *vkp_load_symbol(const char *library, const char *name) {
    void *loaded = dlopen(library, RTLD_LAZY);
    return loaded ? dlsym(loaded, name) : NULL;
}

bool vkp_same_library(const void *a, const void *b) {
    Dl_info first, second;
    return dladdr(a, &first) && dladdr(b, &second) && first.dli_fbase == second.dli_fbase;
}

#endif

/* Not an atomic, which MSVC lacks, and which on older ARM processors needs a library. */
uint64_t vkp_unique_number(void) {
    static uint64_t last;
    vkp_lock_take(&numbering);
    uint64_t number = ++last;
    vkp_lock_give(&numbering);
    return number;
}

const char *vkp_environment(const char *name) {
    const char *value = getenv(name);
    return value && *value ? value : NULL;
}

bool vkp_is_switched_on(const char *name) {
    const char *value = vkp_environment(name);
    return value && strcmp(value, "0") != 0;
}
