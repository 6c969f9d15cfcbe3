/* Ownership: who needs whom, and so in which order things are destroyed.
 *
 *     window <- surface -> instance <- device <- queue, texture, shader, renderer
 *                  ^                     ^
 *                  +----- swapchain -----+
 *
 * There is one rule: to destroy a node, first destroy whatever needs it. Each type supplies a release
 * function, which may rely on all that it needs being alive and on nothing needing it any more.
 *
 * A node is living, then newly dead (its owner is not yet told), then dead. A dead node keeps
 * its memory, and so can say how it died, until its owner frees it or the graph closes. That memory is
 * ours and not Lua's, because Lua skips a finalizer when it has no stack or memory left to call it with.
 */
#ifndef VKP_OWNERSHIP_H
#define VKP_OWNERSHIP_H

#include "core/base/error.h"

typedef enum {
    VKP_WINDOW,
    VKP_INSTANCE,
    VKP_SURFACE,
    VKP_DEVICE,
    VKP_QUEUE,
    VKP_SWAPCHAIN,
    VKP_RENDERER, /* an object of another C module */
    VKP_TEXTURE,
    VKP_SHADER,
    VKP_TYPES
} VkpType;

typedef enum {
    VKP_ALIVE,
    VKP_DESTROYED, /* by destroy() or <close> */
    VKP_COLLECTED,
    VKP_REPLACED,
    VKP_SWEPT,
    VKP_ORPHANED, /* along with something that it needed */
} VkpFate;

enum { VKP_MAX_NEEDS = 2 };

typedef struct VkpNode VkpNode;

/* A place in a circular list. The head of a list has no node. */
typedef struct VkpLink {
    struct VkpLink *previous, *next;
    VkpNode *node;
} VkpLink;

typedef struct {
    VkpLink living, newly_dead, dead;
    VkpLink of_type[VKP_TYPES]; /* the living again */
    uint32_t counts[VKP_TYPES];
    size_t bytes; /* of all nodes, and of what they hold */
    uint32_t nodes_made;
    uint64_t frames_acquired; /* by all swapchains: one that idles must not hold up one that works */
    bool tracing, closed;
} VkpGraph;

/* The first member of every object. */
struct VkpNode {
    VkpGraph *graph;
    VkpType type;
    void (*release)(VkpNode *node);
    uint32_t number;
    size_t size, held_bytes; /* of the node itself, and roughly of what it holds while it lives */
    VkpFate fate;
    VkpType cause;                /* for an orphan, the type whose destruction began it all */
    VkpLink in_graph;             /* in the graph's list of the living, the newly dead or the dead */
    VkpLink in_type;              /* while it lives */
    VkpLink dependents;           /* those that need this node, newest first */
    VkpLink needs[VKP_MAX_NEEDS]; /* in the dependents of each node that this one needs */
};

/* Visits the nodes of a list, newest first. The body must not change the list and carry on. */
#define VKP_EACH(link, list) for (const VkpLink *(link) = (list)->next; (link)->node; (link) = (link)->next)

/* Search with this, which costs the same however many textures are alive. */
#define VKP_EACH_OF_TYPE(link, graph, type) VKP_EACH(link, &(graph)->of_type[type])

const char *vkp_type_name(VkpType type);

void vkp_graph_open(VkpGraph *graph);

/* Destroys and frees every node. */
void vkp_graph_close(VkpGraph *graph);

/* Takes a node that has died since the last call, or NULL, so that its owner can let go of what it needed. */
VkpNode *vkp_graph_take_newly_dead(VkpGraph *graph);

/* Creation has three steps. First make a zeroed object of `size` bytes, or NULL. Then acquire its resources,
 * in a way that lets `release` undo any part. Then admit it to the graph, or abandon it, which gives NULL. */
void *vkp_node_new(VkpGraph *graph, VkpType type, size_t size, void (*release)(VkpNode *), VkpError *error);
void *vkp_node_admit(VkpNode *node, VkpNode *needed, VkpNode *also_needed);
void *vkp_node_abandon(VkpNode *node);

void vkp_node_set_held_bytes(VkpNode *node, size_t bytes);

/* Harmless on a dead node. */
void vkp_node_destroy(VkpNode *node, VkpFate fate);
void vkp_node_free(VkpNode *node);

/* Adds "destroyed along with its window", or the like. */
void vkp_text_add_fate(VkpText *text, VkpFate fate, VkpType cause);

#endif
