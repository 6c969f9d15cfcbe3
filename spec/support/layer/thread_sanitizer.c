/* A preloaded ThreadSanitizer starts only when something calls it. sh calls setjmp first, and would crash. */
#include <dlfcn.h>
#include <string.h>

__attribute__((constructor)) static void start_thread_sanitizer(void) {
    void (*start)(void);
    void *symbol = dlsym(RTLD_DEFAULT, "__tsan_init");
    memcpy((void *)&start, (const void *)&symbol, sizeof symbol);
    if (start) start();
}
