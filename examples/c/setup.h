/* What comes before the swapchain: a window, an instance and a device. Each fills in its part of the info. */
#ifndef SETUP_H
#define SETUP_H

#include <vkpresent_swapchain.h>

/* window_glfw.c. The first adds the instance extensions that the window needs, and the third is false once it
 * is closed. */
void open_window(VkpPresenterInfo *info, VkpExtensions *needed);
VkSurfaceKHR create_surface(VkInstance instance);
bool poll_window(VkExtent2D *size);
void close_window(void);

/* device.c. The info must stay where it is. */
void set_up(VkpPresenterInfo *info);
void tear_down(const VkpPresenterInfo *info);

/* Ends the program unless this holds. */
void require(bool holds, const char *complaint);
#define CHECK(call) require((call) >= VK_SUCCESS, #call " failed")

#endif
