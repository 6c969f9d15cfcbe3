/* vkpresent.h: how a Lua module written in C draws into vkpresent's frames.
 *
 * There is nothing to link: vkpresent_api() fetches a table of functions from the running module.
 * Later versions only add members to the end of that table, and never change the other structs.
 *
 * Any Lua allocation can run a finalizer, which can destroy anything. So what these functions give is good
 * only until your next call into Lua: read your arguments first, then ask, then record.
 *
 * SPDX-License-Identifier: MIT */
#ifndef VKPRESENT_H
#define VKPRESENT_H

#include <vulkan/vulkan_core.h>

#ifdef __cplusplus
extern "C" {
#endif

#include <lauxlib.h>
#include <lua.h>

#define VKPRESENT_API_VERSION 2
#define VKPRESENT_API_KEY "vkpresent.api"
#define VKPRESENT_DECLINED_KEY "vkpresent.declined"

typedef struct VkpresentDevice {
    VkInstance instance;
    VkPhysicalDevice gpu;
    VkDevice device;
    VkQueue graphics_queue; /* use it only from the thread that runs Lua, or see share_queues */
    uint32_t graphics_family;
    uint32_t api_version; /* the highest that you may use */
} VkpresentDevice;

typedef struct VkpresentFrame {
    VkpresentDevice device;

    /* Recording and outside any render pass: leave it so. Assume no bound state. It is good until your next
     * call to vkpresent. What you record may never run, as a frame can be discarded: one-time uploads do not
     * belong here. */
    VkCommandBuffer commands;

    /* It holds what is drawn so far, in `layout`, with a barrier before and after your commands. Leave it
     * in that layout, which is VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL. */
    VkImage image;
    VkImageView view; /* 2D, or 2D_ARRAY with more than one layer */
    VkImageLayout layout;

    /* Yours to use if they suit: one subpass that loads and stores the image. A pipeline made for this
     * pass stays good for as long as the format is the same. */
    VkRenderPass render_pass;
    VkFramebuffer framebuffer;

    /* What you draw is stored as it is: nothing converts its colours, premultiplies or rotates it. */
    VkFormat format;
    VkColorSpaceKHR color_space;
    VkCompositeAlphaFlagBitsKHR composite_alpha;
    VkSurfaceTransformFlagBitsKHR pre_transform;
    VkExtent2D extent;
    uint32_t array_layers;
    uint32_t image_index, image_count;

    /* Below 8. The GPU is done with this swapchain's earlier frames that had the same slot. */
    uint32_t slot;

    /* Changes whenever the images do, and is never the same for two swapchains. The image, view, pass and
     * framebuffer last while it stays the same. Call finish() before destroying what you made from them. */
    uint64_t generation;
} VkpresentFrame;

/* A kind of userdata whose Vulkan objects go before their device, whatever the script does. It must have
 * static storage. Its values get destroy(), is_alive(), <close> and a finalizer, beside your methods. */
typedef struct VkpresentClass {
    const char *name;
    size_t state_size;
    const luaL_Reg *methods; /* may be NULL */

    /* Called once, when the GPU is done with the objects. It must not call Lua, and must cope with a state
     * that is still partly zero, since raising halfway through creation is allowed. May be NULL. */
    void (*release)(void *state, VkDevice device);
} VkpresentClass;

/* A frame's image, lent to a renderer that makes its own submissions. */
typedef struct VkpresentLoan {
    /* It has no `commands`, and no view, pass or framebuffer without the color_attachment usage. It holds
     * what is drawn so far, or opaque black, in the layout that you asked for; but see `covers_image`. */
    VkpresentFrame frame;
    VkImageUsageFlags usage;

    /* Binary semaphores. Wait for the first before any use of the image, a change of layout included, and
     * signal the second after the last: each once, and both before you return. */
    VkSemaphore wait, signal;

    /* VK_QUEUE_FAMILY_IGNORED, unless the image has to change owner. Then acquire it from this family (not if
     * its layout is undefined) and release it to this family, in barriers that do not change the layout. */
    uint32_t owner_family;
} VkpresentLoan;

typedef struct VkpresentSubmitter {
    uint32_t queue_family; /* of the queue that you submit to, which may be vkpresent's or your own */

    /* In which you take the image and leave it: COLOR_ATTACHMENT_OPTIMAL or TRANSFER_DST_OPTIMAL, given that
     * usage; GENERAL; or PRESENT_SRC_KHR. */
    VkImageLayout layout;

    /* It must not call Lua, and is called with no queue locked. Return VK_FALSE if you have submitted nothing
     * that uses the image or the semaphores: the frame is then blank again. */
    VkBool32 (*submit)(void *context, const VkpresentLoan *loan);
    void *context;

    /* You write every pixel and read none. A frame with nothing drawn then comes in
     * VK_IMAGE_LAYOUT_UNDEFINED, which saves a submission. */
    VkBool32 covers_image;
} VkpresentSubmitter;

/* Called on Lua's thread, around each single call that takes one of the device's queues. They never nest, and
 * must not call Lua. */
typedef struct VkpresentQueueLock {
    void (*lock)(void *context, uint32_t family, uint32_t index);
    void (*unlock)(void *context, uint32_t family, uint32_t index);
    void *context;
} VkpresentQueueLock;

/* `index` is a place on the Lua stack. Each function raises if the value there is of the wrong type or dead.
 */
typedef struct VkpresentApi {
    uint32_t version;

    /* Pushes a new object that needs the device at `index`, and returns its zeroed state, which never
     * moves and is aligned for any type. */
    void *(*new_object)(lua_State *L, int index, const VkpresentClass *type, VkpresentDevice *device);

    /* Returns the state of an object of this class. */
    void *(*check_object)(lua_State *L, int index, const VkpresentClass *type);

    /* Readies the open frame at `index` for the commands of the object at `object`. Raises if they are of
     * different devices, if the swapchain lacks the color_attachment usage, or if the driver fails. */
    void (*begin_drawing)(lua_State *L, int index, int object, VkpresentFrame *frame);

    /* Waits until no command refers to anything of the object at `index`, so that you may replace a
     * pipeline, say. It stalls all of vkpresent's queues, and ends your turn with the frame: call
     * begin_drawing again before recording. */
    void (*finish)(lua_State *L, int index);

    /* Since version 2. */

    /* Lends the image of the open frame at `index` to `submit`, once, and returns its answer. What was drawn
     * before comes first, and what is drawn later comes after. `object` is as for begin_drawing, or 0 for
     * none. Raises if the layout or the family cannot be had, or if the driver fails. */
    VkBool32 (*submit_drawing)(lua_State *L, int index, int object, const VkpresentSubmitter *submitter);

    /* For a host that uses the queues of the device at `index` from other threads. The struct is copied. Its
     * context must last until the device is destroyed, or this is called again; NULL takes the lock away. */
    void (*share_queues)(lua_State *L, int index, const VkpresentQueueLock *lock);
} VkpresentApi;

/* Loads vkpresent if need be. Raises if it is older than this header. */
static inline const VkpresentApi *vkpresent_api(lua_State *L) {
    if (lua_getfield(L, LUA_REGISTRYINDEX, VKPRESENT_API_KEY) == LUA_TNIL) {
        lua_getglobal(L, "require");
        lua_pushliteral(L, "vkpresent");
        lua_call(L, 1, 0);
        lua_pop(L, 1);
        lua_getfield(L, LUA_REGISTRYINDEX, VKPRESENT_API_KEY);
    }
    const VkpresentApi *api = (const VkpresentApi *)lua_touserdata(L, -1);
    lua_pop(L, 1);
    if (!api || api->version < VKPRESENT_API_VERSION)
        luaL_error(L, "this module needs version %d of vkpresent's C interface", VKPRESENT_API_VERSION);
    return api;
}

/* What vkpresent does to the whole process, each with what falls to a host that declines it. */
enum {
    /* Opens /dev/null for a closed descriptor 0, 1 or 2. Else the display's socket may take that number. */
    VKPRESENT_STANDARD_DESCRIPTORS = 1,
    /* On X11, handles SIGPIPE if nobody does. Else a server that hangs up may end the process. */
    VKPRESENT_SIGPIPE_HANDLER = 2,
    /* Notices fork(). Else a child must neither call vkpresent nor collect or close a state that has used it.
     */
    VKPRESENT_FORK_HANDLERS = 4,
    /* Ends its threads at exit(), and has a forked child skip the drivers' exit handlers. Else close the Lua
     * state before exit(), and end a child with _exit(). */
    VKPRESENT_EXIT_HANDLERS = 8,
    /* Stays loaded after lua_close(). Else hold it open yourself, once it has opened the display. */
    VKPRESENT_PINNING = 16,
    /* Deletes the _NET_SUPPORTING_WM_CHECK that a killed window manager left on X's root window, over which
     * GLFW aborts. Else such a display fails to open, with no_display. */
    VKPRESENT_X11_ROOT_PROPERTY = 32,
    VKPRESENT_ALL_EFFECTS = 0x7FFFFFFF /* those of later versions too */
};

/* Declines these effects, for the whole process and for good, from when this state loads vkpresent. Raises if
 * it already has. Versions up to 0.2.0 take no notice. */
static inline void vkpresent_decline(lua_State *L, uint32_t effects) {
    if (lua_getfield(L, LUA_REGISTRYINDEX, VKPRESENT_API_KEY) != LUA_TNIL)
        luaL_error(L, "vkpresent_decline must be called before vkpresent is loaded");
    lua_getfield(L, LUA_REGISTRYINDEX, VKPRESENT_DECLINED_KEY);
    lua_pushinteger(L, lua_tointeger(L, -1) | (lua_Integer)effects);
    lua_setfield(L, LUA_REGISTRYINDEX, VKPRESENT_DECLINED_KEY);
    lua_pop(L, 2);
}

#ifdef __cplusplus
}
#endif

#endif
