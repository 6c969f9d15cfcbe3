#include "clock.h"

#ifdef _WIN32

#include <windows.h>

double vkp_now(void) {
    LARGE_INTEGER ticks, frequency;
    QueryPerformanceCounter(&ticks);
    QueryPerformanceFrequency(&frequency);
    return (double)ticks.QuadPart / (double)frequency.QuadPart;
}

static double seconds_in(FILETIME time) {
    return (double)((uint64_t)time.dwHighDateTime << 32 | time.dwLowDateTime) * 1e-7;
}

double vkp_cpu_time(void) {
    FILETIME created, ended, kernel, user;
    return GetProcessTimes(GetCurrentProcess(), &created, &ended, &kernel, &user)
               ? seconds_in(kernel) + seconds_in(user)
               : 0;
}

VkpDate vkp_local_date(void) {
    SYSTEMTIME now;
    GetLocalTime(&now);
    return (VkpDate){now.wYear, now.wMonth, now.wDay,
                     now.wHour * 3600 + now.wMinute * 60 + now.wSecond + now.wMilliseconds * 1e-3};
}

/* Before Windows 10 the only way is to shorten the system's tick, which is best done only while we sleep. */
static void sleep_on_short_ticks(double seconds) {
    typedef UINT(WINAPI * SetPeriod)(UINT);
    static HMODULE winmm;
    if (!winmm) winmm = LoadLibraryExA("winmm.dll", NULL, LOAD_LIBRARY_SEARCH_SYSTEM32);
    SetPeriod begin = winmm ? (SetPeriod)(void (*)(void))GetProcAddress(winmm, "timeBeginPeriod") : NULL;
    SetPeriod end = winmm ? (SetPeriod)(void (*)(void))GetProcAddress(winmm, "timeEndPeriod") : NULL;
    if (begin && end) begin(1);
    Sleep((DWORD)(seconds * 1e3 + 0.999));
    if (begin && end) end(1);
}

/* An ordinary sleep lasts a multiple of 15.6 ms. */
void vkp_sleep(double seconds) {
    enum { HIGH_RESOLUTION = 2 };
    if (seconds <= 0) return;
    HANDLE timer = CreateWaitableTimerExW(NULL, NULL, HIGH_RESOLUTION, TIMER_ALL_ACCESS);
    LARGE_INTEGER from_now = {.QuadPart = -(LONGLONG)(seconds * 1e7) - 1};
    if (timer && SetWaitableTimer(timer, &from_now, 0, NULL, NULL, FALSE))
        WaitForSingleObject(timer, (DWORD)(seconds * 1e3) + 100);
    else
        sleep_on_short_ticks(seconds);
    if (timer) CloseHandle(timer);
}

double vkp_from_display_clock(double seconds) {
    return seconds;
}

#else

#include <time.h>

VkpDate vkp_local_date(void) {
    struct timespec now = {0};
    struct tm local = {0};
    clock_gettime(CLOCK_REALTIME, &now);
    localtime_r(&now.tv_sec, &local);
    return (VkpDate){local.tm_year + 1900, local.tm_mon + 1, local.tm_mday,
                     local.tm_hour * 3600 + local.tm_min * 60 + local.tm_sec + (double)now.tv_nsec * 1e-9};
}

static double read_clock(clockid_t clock) {
    struct timespec now = {0};
    clock_gettime(clock, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

double vkp_now(void) {
    return read_clock(CLOCK_MONOTONIC);
}

double vkp_cpu_time(void) {
    return read_clock(CLOCK_PROCESS_CPUTIME_ID);
}

void vkp_sleep(double seconds) {
    if (seconds <= 0) return;
    int64_t nanoseconds = (int64_t)(seconds * 1e9) + 1;
    nanosleep(&(struct timespec){(time_t)(nanoseconds / 1000000000), (long)(nanoseconds % 1000000000)}, NULL);
}

double vkp_from_posix_clock(int clock, double seconds) {
    return (clockid_t)clock == CLOCK_MONOTONIC ? seconds : seconds - read_clock((clockid_t)clock) + vkp_now();
}

double vkp_from_display_clock(double seconds) {
#ifdef __APPLE__
    return vkp_from_posix_clock(CLOCK_UPTIME_RAW,
                                seconds); /* Metal's, which stops while the machine sleeps */
#else
    return seconds;
#endif
}

#endif
