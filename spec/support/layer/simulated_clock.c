/* When the library is preloaded, these stand in front of the C library's clock and sleep. */
#include "test_layer.h"
#include <dlfcn.h>
#include <errno.h>
#include <link.h>
#include <stdatomic.h>
#include <time.h>
#include <unistd.h>

static atomic_bool simulated;
static _Atomic int64_t now;
static _Thread_local int64_t skew;
static char caller_name[256]; /* a copy of the setting, for any thread */

static int (*real_clock_gettime)(clockid_t, struct timespec *);
static int (*real_nanosleep)(const struct timespec *, struct timespec *);

/* Another library's constructor may ask the time before this one has run. */
__attribute__((constructor)) static void find_real(void) {
    void *clock = dlsym(RTLD_NEXT, "clock_gettime"), *sleep = dlsym(RTLD_NEXT, "nanosleep");
    memcpy((void *)&real_clock_gettime, (const void *)&clock, sizeof clock);
    memcpy((void *)&real_nanosleep, (const void *)&sleep, sizeof sleep);
}

void clock_follow_settings(void) {
    bool wanted = setting(ANY_GPU, "simulated_clock") || setting(ANY_GPU, "refresh_rate");
    if (wanted && !simulated) now = 1000LL * SECOND;
    const Setting *caller = setting(ANY_GPU, "clock_caller");
    if (strcmp(caller_name, caller ? caller->words[0] : "") != 0)
        (void)snprintf(caller_name, sizeof caller_name, "%s", caller ? caller->words[0] : "");
    simulated = wanted;
}

bool clock_is_simulated(void) {
    return simulated;
}

int64_t clock_now(void) {
    return now;
}

void clock_set(int64_t time) {
    if (time > now) now = time;
}

void clock_skew_once(int64_t nanoseconds) {
    skew = nanoseconds;
}

static bool is_main_thread(void) {
    return gettid() == getpid();
}

static bool is_vkpresent(void *caller) {
    struct dl_find_object found;
    if (_dl_find_object(caller, &found) != 0) return false;
    const char *path = *found.dlfo_link_map->l_name ? found.dlfo_link_map->l_name : program_invocation_name;
    const char *slash = strrchr(path, '/'), *file = slash ? slash + 1 : path;
    return strstr(path, "vkpresent/core.so") || strstr(file, "libvkpresent.") ||
           (*caller_name && strstr(file, caller_name));
}

static bool is_simulated_for(void *caller) {
    if (!simulated || !is_vkpresent(caller)) return false;
    if (!is_main_thread()) return true;
    lock_layer();
    read_commands(); /* the spec may have ended */
    unlock_layer();
    return simulated;
}

/* AddressSanitizer has a clock_gettime too, which would hide the caller, so it has to be loaded after us. */
EXPORT const char *__asan_default_options(void);
const char *__asan_default_options(void) {
    return "verify_asan_link_order=0";
}

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name)

EXPORT int clock_gettime(clockid_t clock, struct timespec *time) {
    if (!real_clock_gettime) find_real();
    if (clock != CLOCK_MONOTONIC || !is_simulated_for(__builtin_return_address(0)))
        return real_clock_gettime(clock, time);
    int64_t reading = now + skew;
    skew = 0;
    *time = (struct timespec){reading / SECOND, reading % SECOND};
    display_note_clock_read();
    return 0;
}

EXPORT int nanosleep(const struct timespec *length, struct timespec *left) {
    if (!real_nanosleep) find_real();
    if (!is_simulated_for(__builtin_return_address(0)) || !is_main_thread())
        return real_nanosleep(length, left);
    Record record;
    record_begin(&record, "nanosleep");
    record_end(&record);
    clock_wait_until(now + length->tv_sec * SECOND + length->tv_nsec);
    return 0;
}

// NOLINTEND(readability-inconsistent-declaration-parameter-name)
