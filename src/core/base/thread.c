#include "thread.h"

#include "system.h"
#include <stdlib.h>

#ifdef _WIN32
#include <windows.h>
typedef HANDLE Handle;
typedef CONDITION_VARIABLE Condition;
#else
#include <signal.h>
#include <time.h>
#include <unistd.h>
typedef pthread_t Handle;
typedef pthread_cond_t Condition;
#endif

struct VkpThread {
    Handle handle;
    VkpLock lock;
    Condition changed;
    void (*run)(VkpThread *, void *);
    void *context;
    bool must_end, has_ended;
    VkpThread *next;
};

static void run_to_end(VkpThread *thread) {
    thread->run(thread, thread->context);
    vkp_thread_lock(thread);
    thread->has_ended = true;
    vkp_thread_announce_change(thread);
    vkp_thread_unlock(thread);
}

static void tell_to_end(VkpThread *thread) {
    vkp_thread_lock(thread);
    thread->must_end = true;
    vkp_thread_announce_change(thread);
    vkp_thread_unlock(thread);
}

#ifdef _WIN32

static DWORD WINAPI enter(void *argument) {
    run_to_end(argument);
    return 0;
}

/* Windows ends a process's threads before it tells any library. */
void vkp_threads_end_all(void) {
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
    run_to_end(argument);
    return NULL;
}

static pthread_mutex_t list_lock = PTHREAD_MUTEX_INITIALIZER;
static VkpThread *threads;
static pid_t starter; /* a forked child has the list, but not the threads */

/* With a bound, as exit may have been called from inside something that a thread waits for. */
void vkp_threads_end_all(void) {
    if (getpid() != starter) return;
    struct timespec deadline = {.tv_sec = time(NULL) + 2};
    pthread_mutex_lock(&list_lock);
    for (VkpThread *thread = threads; thread; thread = thread->next) {
        tell_to_end(thread);
        vkp_thread_lock(thread);
        while (!thread->has_ended && pthread_cond_timedwait(&thread->changed, &thread->lock, &deadline) == 0)
            continue;
        vkp_thread_unlock(thread);
    }
    pthread_mutex_unlock(&list_lock);
}

static void enlist(VkpThread *thread) {
    pthread_mutex_lock(&list_lock);
    starter = getpid();
    thread->next = threads;
    threads = thread;
    pthread_mutex_unlock(&list_lock);
}

static void delist(const VkpThread *thread) {
    pthread_mutex_lock(&list_lock);
    VkpThread **link = &threads;
    while (*link != thread) link = &(*link)->next;
    *link = thread->next;
    pthread_mutex_unlock(&list_lock);
}

static bool launch(VkpThread *thread) {
    sigset_t all, before;
    sigfillset(&all);
    pthread_cond_init(&thread->changed, NULL);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    bool launched = pthread_create(&thread->handle, NULL, enter, thread) == 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    if (launched)
        enlist(thread);
    else
        pthread_cond_destroy(&thread->changed);
    return launched;
}

static void await_end(VkpThread *thread) {
    pthread_join(thread->handle, NULL);
    delist(thread);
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
    tell_to_end(thread);
    await_end(thread);
    discard(thread);
}

bool vkp_thread_must_end(const VkpThread *thread) {
    return thread->must_end;
}

void vkp_thread_lock(VkpThread *thread) {
    vkp_lock_take(&thread->lock);
}

void vkp_thread_unlock(VkpThread *thread) {
    vkp_lock_give(&thread->lock);
}
