/* A thread, with the lock and the condition that it shares with its starter. It gets no signals. */
#ifndef VKP_THREAD_H
#define VKP_THREAD_H

#include <stdbool.h>

typedef struct VkpThread VkpThread;

/* NULL if the system has none to spare. */
VkpThread *vkp_thread_start(void (*run)(VkpThread *thread, void *context), void *context);

/* Tells `run` to return, waits for that, and frees the thread. */
void vkp_thread_join(VkpThread *thread);

/* For an exit handler: tells every thread to return, and waits up to two seconds for that. */
void vkp_threads_end_all(void);

void vkp_thread_lock(VkpThread *thread);
void vkp_thread_unlock(VkpThread *thread);

/* With the lock held. Whether `run` should return. */
bool vkp_thread_must_end(const VkpThread *thread);

/* With the lock held. The first gives it up while it waits, and may return for no reason. */
void vkp_thread_await_change(VkpThread *thread);
void vkp_thread_announce_change(VkpThread *thread);

#endif
