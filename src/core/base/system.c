#include "system.h"

#include <locale.h>
#include <stdlib.h>
#include <string.h>

static const char INSIDE_MODULE = 0;

#ifdef _WIN32

#include <io.h>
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

void vkp_pin_module(void) {
    HMODULE self;
    GetModuleHandleExA(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_PIN, &INSIDE_MODULE,
                       &self);
}

void *vkp_find_symbol(const char *library, const char *name) {
    HMODULE module = GetModuleHandleA(library);
    return module ? (void *)GetProcAddress(module, name) : NULL;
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

/* Windows' connections are no descriptors. */
void vkp_fill_standard_descriptors(void) {
}

void vkp_await_input(double seconds) {
    WaitForSingleObject(GetStdHandle(STD_INPUT_HANDLE), (DWORD)(seconds * 1e3));
}

bool vkp_is_terminal(FILE *file) {
    DWORD mode;
    return GetConsoleMode((HANDLE)_get_osfhandle(_fileno(file)), &mode);
}

bool vkp_input_has_ended(void) {
    return false;
}

#else

#include <dlfcn.h>
#include <fcntl.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <sys/select.h>
#include <unistd.h>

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

void vkp_pin_module(void) {
    Dl_info self;
    if (dladdr(&INSIDE_MODULE, &self)) dlopen(self.dli_fname, RTLD_LAZY | RTLD_NOLOAD | RTLD_NODELETE);
}

void *vkp_find_symbol(const char *library, const char *name) {
    if (!library) return dlsym(RTLD_DEFAULT, name);
    void *loaded = dlopen(library, RTLD_LAZY | RTLD_NOLOAD);
    if (!loaded) return NULL;
    void *symbol = dlsym(loaded, name);
    dlclose(loaded);
    return symbol;
}

void *vkp_load_symbol(const char *library, const char *name) {
    void *loaded = dlopen(library, RTLD_LAZY);
    return loaded ? dlsym(loaded, name) : NULL;
}

bool vkp_same_library(const void *a, const void *b) {
    Dl_info first, second;
    return dladdr(a, &first) && dladdr(b, &second) && first.dli_fbase == second.dli_fbase;
}

/* Each open takes the lowest number that is free. */
void vkp_fill_standard_descriptors(void) {
    for (int descriptor = STDIN_FILENO; descriptor <= STDERR_FILENO; descriptor++)
        if (fcntl(descriptor, F_GETFD) < 0 && open("/dev/null", O_RDWR) < 0) return;
}

/* Not poll, which on macOS does not work on terminals. */
void vkp_await_input(double seconds) {
    fd_set input;
    FD_ZERO(&input);
    FD_SET(STDIN_FILENO, &input);
    select(STDIN_FILENO + 1, &input, NULL, NULL, &(struct timeval){.tv_usec = (suseconds_t)(seconds * 1e6)});
}

bool vkp_is_terminal(FILE *file) {
    return isatty(fileno(file));
}

bool vkp_input_has_ended(void) {
    struct pollfd input = {.fd = STDIN_FILENO, .events = POLLIN};
    int waiting = 0;
    return poll(&input, 1, 0) > 0 && ioctl(STDIN_FILENO, FIONREAD, &waiting) == 0 && waiting == 0;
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
