/* Preloaded, this has dlsym search as musl's does: RTLD_DEFAULT then leaves out the libraries of a module
 * that was loaded locally. glibc goes by who called it, so standing between the two is enough. */
#include <dlfcn.h>
#include <stddef.h>

void *dlsym(void *library, const char *name) { // NOLINT(readability-inconsistent-declaration-parameter-name)
    void *(*real)(void *, const char *) =
        (void *(*)(void *, const char *))dlvsym(RTLD_NEXT, "dlsym", "GLIBC_2.34");
    if (library != RTLD_DEFAULT)
        return real(library, name); /* a tail call, so that RTLD_NEXT keeps its meaning */
    void *volatile symbol = real(library, name);
    return symbol;
}
