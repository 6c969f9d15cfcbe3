/* The window of examples/c, on SDL2 in place of GLFW. */
#include "setup.h"

#include <SDL.h>
#include <SDL_vulkan.h>

static SDL_Window *window;

void open_window(VkpPresenterInfo *info, VkpExtensions *needed) {
    require(SDL_Init(SDL_INIT_VIDEO) == 0, "there is no display");
    window = SDL_CreateWindow("triangle", 0, 0, 320, 240, SDL_WINDOW_VULKAN | SDL_WINDOW_RESIZABLE);
    needed->count = 16;
    require(window && SDL_Vulkan_GetInstanceExtensions(window, &needed->count, needed->names),
            SDL_GetError());
    poll_window(&info->window_size);
}

VkSurfaceKHR create_surface(VkInstance instance) {
    VkSurfaceKHR surface;
    return SDL_Vulkan_CreateSurface(window, instance, &surface) ? surface : VK_NULL_HANDLE;
}

bool poll_window(VkExtent2D *size) {
    int width, height;
    bool is_open = true;
    for (SDL_Event event; SDL_PollEvent(&event);) is_open &= event.type != SDL_QUIT;
    SDL_Vulkan_GetDrawableSize(window, &width, &height);
    *size = (VkExtent2D){(uint32_t)width, (uint32_t)height};
    return is_open;
}

void close_window(void) {
    SDL_DestroyWindow(window);
    SDL_Quit();
}
