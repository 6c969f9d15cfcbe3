/* What an X server is, and its settings. With no X server in use each of these does nothing, and is false. */
#ifndef VKP_X11_SERVER_H
#define VKP_X11_SERVER_H

#include "core/base/base.h"

/* Xwayland tells from version 23.1 on. Before, it named its monitors XWAYLAND0 and so on. */
bool vkp_x11_says_it_is_xwayland(void);

/* XSetScreenSaver's arguments. They outlast the process that set them. */
enum { VKP_SCREEN_SAVER_VALUES = 4 };
bool vkp_x11_get_screen_saver(int values[VKP_SCREEN_SAVER_VALUES]);
void vkp_x11_set_screen_saver(const int values[VKP_SCREEN_SAVER_VALUES]);

#endif
