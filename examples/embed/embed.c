/* A program that has a Vulkan 1.0 device of its own, embeds Lua, and lets a script present with it.
 * usage: embed SCRIPT */
#include <lauxlib.h>
#include <lualib.h>
#include <stdio.h>
#include <string.h>
#include <vulkan/vulkan.h>

enum { MOST = 128 };

static const char *const SWAPCHAIN = VK_KHR_SWAPCHAIN_EXTENSION_NAME;

typedef struct {
    VkExtensionProperties offered[MOST];
    const char *extensions[MOST];
    uint32_t extension_count, family;
    VkInstance instance;
    VkPhysicalDevice gpu;
    VkDevice device;
} Engine;

static VkResult create_instance(Engine *engine) {
    uint32_t count = MOST;
    if (vkEnumerateInstanceExtensionProperties(NULL, &count, engine->offered) < 0) count = 0;
    for (uint32_t i = 0; i < count; i++) {
        const char *name = engine->offered[i].extensionName, *last_word = strrchr(name, '_');
        if (last_word && strcmp(last_word, "_surface") == 0)
            engine->extensions[engine->extension_count++] = name;
    }
    VkInstanceCreateInfo info = {.sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
                                 .enabledExtensionCount = engine->extension_count,
                                 .ppEnabledExtensionNames = engine->extensions};
    return vkCreateInstance(&info, NULL, &engine->instance);
}

/* On the first GPU, with the first family that draws. */
static VkResult create_device(Engine *engine) {
    static const float PRIORITY = 1;
    VkQueueFamilyProperties families[MOST];
    uint32_t gpus = 1, count = MOST;
    if (vkEnumeratePhysicalDevices(engine->instance, &gpus, &engine->gpu) < 0 || gpus == 0)
        return VK_ERROR_INITIALIZATION_FAILED;
    vkGetPhysicalDeviceQueueFamilyProperties(engine->gpu, &count, families);
    while (engine->family + 1 < count && !(families[engine->family].queueFlags & VK_QUEUE_GRAPHICS_BIT))
        engine->family++;
    VkDeviceQueueCreateInfo queue = {.sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
                                     .queueFamilyIndex = engine->family,
                                     .queueCount = 1,
                                     .pQueuePriorities = &PRIORITY};
    VkDeviceCreateInfo info = {.sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
                               .queueCreateInfoCount = 1,
                               .pQueueCreateInfos = &queue,
                               .enabledExtensionCount = 1,
                               .ppEnabledExtensionNames = &SWAPCHAIN};
    return vkCreateDevice(engine->gpu, &info, NULL, &engine->device);
}

/* Gives the script a global `device`. */
static const char HAND_OVER[] =
    "local instance_handle, gpu, device_handle, family = ...\n"
    "local instance = assert(require('vkpresent').adopt_instance {\n"
    "  handle = instance_handle, api_version = '1.0', extensions = { select(5, ...) } })\n"
    "device = assert(instance:adopt_device {\n"
    "  handle = device_handle, gpu = gpu, queues = { graphics = { family = family, index = 0 } },\n"
    "  extensions = { 'VK_KHR_swapchain' } })\n";

static int run_script(const Engine *engine, const char *path) {
    lua_State *L = luaL_newstate();
    if (!L) return 1;
    luaL_openlibs(L);
    luaL_checkstack(L, MOST + LUA_MINSTACK, NULL);
    luaL_loadstring(L, HAND_OVER);
    lua_pushlightuserdata(L, engine->instance);
    lua_pushlightuserdata(L, engine->gpu);
    lua_pushlightuserdata(L, engine->device);
    lua_pushinteger(L, engine->family);
    for (uint32_t i = 0; i < engine->extension_count; i++) lua_pushstring(L, engine->extensions[i]);
    int failed = lua_pcall(L, lua_gettop(L) - 1, 0, 0) || luaL_dofile(L, path);
    if (failed) (void)fprintf(stderr, "embed: %s\n", luaL_tolstring(L, -1, NULL));
    lua_close(L); /* this ends all that vkpresent made from our handles */
    return failed;
}

int main(int argc, char **argv) {
    static Engine engine;
    if (argc != 2) return (void)fputs("usage: embed SCRIPT\n", stderr), 2;
    if (create_instance(&engine) != VK_SUCCESS)
        return (void)fputs("embed: there is no Vulkan driver\n", stderr), 1;
    int status = 1;
    if (create_device(&engine) == VK_SUCCESS) {
        status = run_script(&engine, argv[1]);
        vkDestroyDevice(engine.device, NULL);
    } else {
        (void)fputs("embed: the first GPU cannot present\n", stderr);
    }
    vkDestroyInstance(engine.instance, NULL);
    return status;
}
