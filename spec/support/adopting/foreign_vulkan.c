/* A Lua module that plays a program with Vulkan objects of its own.
 * Handles are integers. Nothing is destroyed unless the spec says so. */
#include <stdint.h>
#include <vkpresent.h>

enum { MOST_NAMES = 16, MOST_FAMILIES = 4, MOST_QUEUES = 4 };

#define HANDLE(Type, index) ((Type)(uintptr_t)luaL_checkinteger(L, index))

static int push_handle(lua_State *L, const void *handle) {
    lua_pushinteger(L, (lua_Integer)(uintptr_t)handle);
    return 1;
}

static void check(lua_State *L, VkResult result) {
    if (result != VK_SUCCESS) luaL_error(L, "Vulkan answered %d", (int)result);
}

static uint32_t read_names(lua_State *L, int index, const char *names[MOST_NAMES]) {
    uint32_t count = 0;
    for (; count < MOST_NAMES && lua_rawgeti(L, index, count + 1) != LUA_TNIL; lua_pop(L, 1))
        names[count++] = lua_tostring(L, -1);
    return count;
}

/* create_instance(minor_version, extensions) gives the instance and its first GPU. */
static int create_instance(lua_State *L) {
    const char *names[MOST_NAMES];
    VkApplicationInfo about = {.sType = VK_STRUCTURE_TYPE_APPLICATION_INFO,
                               .apiVersion = VK_MAKE_VERSION(1, luaL_checkinteger(L, 1), 0)};
    VkInstanceCreateInfo info = {.sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
                                 .pApplicationInfo = &about,
                                 .enabledExtensionCount = read_names(L, 2, names),
                                 .ppEnabledExtensionNames = names};
    VkInstance instance;
    VkPhysicalDevice gpu;
    uint32_t count = 1;
    check(L, vkCreateInstance(&info, NULL, &instance));
    check(L, vkEnumeratePhysicalDevices(instance, &count, &gpu));
    return push_handle(L, instance) + push_handle(L, gpu);
}

/* create_device(gpu, extensions) makes every queue that the GPU has, and enables no feature. */
static int create_device(lua_State *L) {
    static const float PRIORITIES[MOST_QUEUES] = {0};
    const char *names[MOST_NAMES];
    VkQueueFamilyProperties families[MOST_FAMILIES];
    VkDeviceQueueCreateInfo queues[MOST_FAMILIES];
    VkDeviceCreateInfo info = {.sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
                               .queueCreateInfoCount = MOST_FAMILIES,
                               .pQueueCreateInfos = queues,
                               .enabledExtensionCount = read_names(L, 2, names),
                               .ppEnabledExtensionNames = names};
    vkGetPhysicalDeviceQueueFamilyProperties(HANDLE(VkPhysicalDevice, 1), &info.queueCreateInfoCount,
                                             families);
    for (uint32_t i = 0; i < info.queueCreateInfoCount; i++)
        queues[i] = (VkDeviceQueueCreateInfo){.sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
                                              .queueFamilyIndex = i,
                                              .queueCount = families[i].queueCount,
                                              .pQueuePriorities = PRIORITIES};
    VkDevice device;
    check(L, vkCreateDevice(HANDLE(VkPhysicalDevice, 1), &info, NULL, &device));
    return push_handle(L, device);
}

/* create_surface(instance, function_name, structure_type, display, window), for Xlib or Wayland. */
static int create_surface(lua_State *L) {
    struct SurfaceInfo {
        VkStructureType type;
        const void *next;
        VkFlags flags;
        void *display, *window;
    } info = {(VkStructureType)luaL_checkinteger(L, 3), NULL, 0, HANDLE(void *, 4), HANDLE(void *, 5)};
    typedef VkResult (*Create)(VkInstance, const struct SurfaceInfo *, const void *, VkSurfaceKHR *);
    VkSurfaceKHR surface;
    Create create = (Create)vkGetInstanceProcAddr(HANDLE(VkInstance, 1), luaL_checkstring(L, 2));
    check(L, create(HANDLE(VkInstance, 1), &info, NULL, &surface));
    return push_handle(L, surface);
}

static int destroy_instance(lua_State *L) {
    vkDestroyInstance(HANDLE(VkInstance, 1), NULL);
    return 0;
}

static int destroy_device(lua_State *L) {
    vkDestroyDevice(HANDLE(VkDevice, 1), NULL);
    return 0;
}

static int destroy_surface(lua_State *L) {
    vkDestroySurfaceKHR(HANDLE(VkInstance, 1), HANDLE(VkSurfaceKHR, 2), NULL);
    return 0;
}

static VkQueue read_queue(lua_State *L, VkDevice device, int index) {
    VkQueue queue;
    vkGetDeviceQueue(device, (uint32_t)luaL_checkinteger(L, index), (uint32_t)luaL_checkinteger(L, index + 1),
                     &queue);
    return queue;
}

/* queue(device, family, index) */
static int queue(lua_State *L) {
    return push_handle(L, read_queue(L, HANDLE(VkDevice, 1), 2));
}

static int light(lua_State *L) {
    lua_pushlightuserdata(L, HANDLE(void *, 1));
    return 1;
}

int luaopen_foreign_vulkan(lua_State *L);

int luaopen_foreign_vulkan(lua_State *L) {
    static const luaL_Reg FUNCTIONS[] = {
        {"create_instance", create_instance},
        {"create_device", create_device},
        {"create_surface", create_surface},
        {"destroy_instance", destroy_instance},
        {"destroy_device", destroy_device},
        {"destroy_surface", destroy_surface},
        {"queue", queue},
        {"light", light},
        {NULL, NULL},
    };
    luaL_newlib(L, FUNCTIONS);
    return 1;
}
