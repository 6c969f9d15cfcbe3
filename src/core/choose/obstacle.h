/* How those who choose tell of each thing that stands in a request's way. */
#ifndef VKP_OBSTACLE_H
#define VKP_OBSTACLE_H

typedef struct {
    const char *option; /* as vkp.open takes it: "present_mode", "device.extensions" */
    const char *item;   /* the one of its values that is at fault, or NULL */
    const char *message;
} VkpObstacle;

/* An obstacle's strings last only for the call. */
typedef struct {
    void (*take)(void *context, VkpObstacle obstacle);
    void *context;
} VkpObstacleSink;

static inline void vkp_obstacle(const VkpObstacleSink *sink, const char *option, const char *item,
                                const char *message) {
    sink->take(sink->context, (VkpObstacle){option, item, message});
}

#endif
