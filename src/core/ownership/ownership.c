#include "ownership.h"

#include "core/base/system.h"
#include "core/process/effects.h"
#include <stdlib.h>

/* Lists */

static void link_init(VkpLink *link, VkpNode *node) {
    *link = (VkpLink){.previous = link, .next = link, .node = node};
}

static void link_leave(VkpLink *link) {
    link->previous->next = link->next;
    link->next->previous = link->previous;
    link_init(link, link->node);
}

static void link_move_to(VkpLink *link, VkpLink *list) {
    link_leave(link);
    link->previous = list;
    link->next = list->next;
    list->next->previous = link;
    list->next = link;
}

static VkpNode *newest(const VkpLink *list) {
    return list->next->node;
}

/* Words */

const char *vkp_type_name(VkpType type) {
    static const char *const NAMES[VKP_TYPES] = {"window",    "instance", "surface", "device", "queue",
                                                 "swapchain", "renderer", "texture", "shader"};
    return NAMES[type];
}

void vkp_text_add_fate(VkpText *text, VkpFate fate, VkpType cause) {
    static const char *const PHRASES[] = {
        [VKP_ALIVE] = "created",
        [VKP_DESTROYED] = "destroyed by the script",
        [VKP_COLLECTED] = "destroyed by the garbage collector",
        [VKP_REPLACED] = "replaced by a newer swapchain on the same window",
        [VKP_SWEPT] = "destroyed as the Lua state closed",
        [VKP_ORPHANED] = "destroyed along with its ",
    };
    vkp_text_add(text, "%s%s", PHRASES[fate], fate == VKP_ORPHANED ? vkp_type_name(cause) : "");
}

static void trace(const VkpNode *node) {
    if (!node->graph->tracing) return;
    VkpText fate;
    vkp_text_clear(&fate);
    vkp_text_add_fate(&fate, node->fate, node->cause);
    (void)fprintf(stderr, "vkpresent: %s %u %s\n", vkp_type_name(node->type), node->number, fate.data);
}

/* Birth */

void vkp_graph_open(VkpGraph *graph) {
    *graph = (VkpGraph){.tracing = vkp_is_switched_on("VKPRESENT_TRACE")};
    link_init(&graph->living, NULL);
    link_init(&graph->newly_dead, NULL);
    link_init(&graph->dead, NULL);
    for (int type = 0; type < VKP_TYPES; type++) link_init(&graph->of_type[type], NULL);
}

void *vkp_node_new(VkpGraph *graph, VkpType type, size_t size, void (*release)(VkpNode *), VkpError *error) {
    VkpNode *node = calloc(1, size);
    if (!vkp_check_memory(node, error)) return NULL;
    *node = (VkpNode){.graph = graph, .type = type, .release = release, .size = size};
    graph->bytes += size;
    link_init(&node->in_graph, node);
    link_init(&node->in_type, node);
    link_init(&node->dependents, NULL);
    for (int i = 0; i < VKP_MAX_NEEDS; i++) link_init(&node->needs[i], node);
    return node;
}

void *vkp_node_admit(VkpNode *node, VkpNode *needed, VkpNode *also_needed) {
    if (needed) link_move_to(&node->needs[0], &needed->dependents);
    if (also_needed) link_move_to(&node->needs[1], &also_needed->dependents);
    link_move_to(&node->in_graph, &node->graph->living);
    link_move_to(&node->in_type, &node->graph->of_type[node->type]);
    node->graph->counts[node->type]++;
    vkp_fork_count_live(1);
    node->number = ++node->graph->nodes_made;
    trace(node);
    return node;
}

void vkp_node_set_held_bytes(VkpNode *node, size_t bytes) {
    node->graph->bytes += bytes - node->held_bytes;
    node->held_bytes = bytes;
}

/* Death */

static void release(VkpNode *node) {
    if (!vkp_is_forked_child) node->release(node);
    vkp_node_set_held_bytes(node, 0);
}

static void forget(VkpNode *node) {
    node->graph->bytes -= node->size;
    free(node);
}

void *vkp_node_abandon(VkpNode *node) {
    release(node);
    forget(node);
    return NULL;
}

/* The one rule. It recurses no deeper than the diagram in ownership.h. */
static void destroy(VkpNode *node, VkpFate fate, VkpType cause) { // NOLINT(misc-no-recursion)
    node->fate = fate;
    node->cause = cause;
    while (newest(&node->dependents)) destroy(newest(&node->dependents), VKP_ORPHANED, cause);

    release(node);
    for (int i = 0; i < VKP_MAX_NEEDS; i++) link_leave(&node->needs[i]);
    link_move_to(&node->in_graph, &node->graph->newly_dead);
    link_leave(&node->in_type);
    node->graph->counts[node->type]--;
    vkp_fork_count_live(-1);
    trace(node);
}

void vkp_node_destroy(VkpNode *node, VkpFate fate) {
    if (node->fate == VKP_ALIVE) destroy(node, fate, node->type);
}

VkpNode *vkp_graph_take_newly_dead(VkpGraph *graph) {
    VkpNode *node = newest(&graph->newly_dead);
    if (node) link_move_to(&node->in_graph, &graph->dead);
    return node;
}

void vkp_node_free(VkpNode *node) {
    vkp_node_destroy(node, VKP_COLLECTED);
    link_leave(&node->in_graph);
    forget(node);
}

void vkp_graph_close(VkpGraph *graph) {
    graph->closed = true;
    while (newest(&graph->living)) vkp_node_destroy(newest(&graph->living), VKP_SWEPT);
    while (vkp_graph_take_newly_dead(graph)) continue;
    for (VkpLink *link = graph->dead.next, *next; link->node; link = next) {
        next = link->next;
        vkp_node_free(link->node);
    }
}
