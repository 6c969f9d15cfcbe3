#include "thread.h"

#include "system.h"
#include <stdlib.h>

#ifdef _WIN32
#include <windows.h>
typedef HANDLE Handle;
typedef CONDITION_VARIABLE Condition;
#else
#include <signal.h>
typedef pthread_t Handle;
typedef pthread_cond_t Condition;
#endif

struct VkpThread {
    Handle handle;
    VkpLock lock;
    Condition changed;
    void (*run)(VkpThread *, void *);
    void *context;
};

#ifdef _WIN32

static DWORD WINAPI enter(void *argument) {
    VkpThread *thread = argument;
    thread->run(thread, thread->context);
    return 0;
}

static bool launch(VkpThread *thread) {
    InitializeConditionVariable(&thread->changed);
    thread->handle = CreateThread(NULL, 0, enter, thread, 0, NULL);
    return thread->handle != NULL;
}

static void await_end(VkpThread *thread) {
    WaitForSingleObject(thread->handle, INFINITE);
    CloseHandle(thread->handle);
}

void vkp_thread_await_change(VkpThread *thread) {
    SleepConditionVariableSRW(&thread->changed, (SRWLOCK *)&thread->lock, INFINITE, 0);
}

void vkp_thread_announce_change(VkpThread *thread) {
    WakeAllConditionVariable(&thread->changed);
}

#else

static void *enter(void *argument) {
    VkpThread *thread = argument;
    thread->run(thread, thread->context);
    return NULL;
}

static bool launch(VkpThread *thread) {
    sigset_t all, before;
    sigfillset(&all);
    pthread_cond_init(&thread->changed, NULL);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    bool launched = pthread_create(&thread->handle, NULL, enter, thread) == 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    if (!launched) pthread_cond_destroy(&thread->changed);
    return launched;
}

static void await_end(VkpThread *thread) {
    pthread_join(thread->handle, NULL);
    pthread_cond_destroy(&thread->changed);
}

void vkp_thread_await_change(VkpThread *thread) {
    pthread_cond_wait(
        &thread->changed,
        &thread->lock); // NOLINT(bugprone-spuriously-wake-up-functions,cert-con36-c,cert-con54-cpp)
}

void vkp_thread_announce_change(VkpThread *thread) {
    pthread_cond_broadcast(&thread->changed);
}

#endif

static void discard(VkpThread *thread) {
    vkp_lock_end(&thread->lock);
    free(thread);
}

VkpThread *vkp_thread_start(void (*run)(VkpThread *, void *), void *context) {
    VkpThread *thread = calloc(1, sizeof *thread);
    if (!thread) return NULL;
    thread->run = run;
    thread->context = context;
    vkp_lock_init(&thread->lock);
    if (launch(thread)) return thread;
    discard(thread);
    return NULL;
}

void vkp_thread_join(VkpThread *thread) {
    await_end(thread);
    discard(thread);
}

void vkp_thread_lock(VkpThread *thread) {
    vkp_lock_take(&thread->lock);
}

void vkp_thread_unlock(VkpThread *thread) {
    vkp_lock_give(&thread->lock);
}
