/* A thread, with the lock and the condition that it shares with its starter. It gets no signals. */
#ifndef VKP_THREAD_H
#define VKP_THREAD_H

typedef struct VkpThread VkpThread;

/* NULL if the system has none to spare. */
VkpThread *vkp_thread_start(void (*run)(VkpThread *thread, void *context), void *context);

/* Waits for `run` to return, and frees the thread. */
void vkp_thread_join(VkpThread *thread);

void vkp_thread_lock(VkpThread *thread);
void vkp_thread_unlock(VkpThread *thread);

/* With the lock held. The first gives it up while it waits, and may return for no reason. */
void vkp_thread_await_change(VkpThread *thread);
void vkp_thread_announce_change(VkpThread *thread);

#endif
