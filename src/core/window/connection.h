/* Whether the display still answers. It can end, or throw us out, at any time. */
#ifndef VKP_CONNECTION_H
#define VKP_CONNECTION_H

#include "core/base/error.h"
#include "core/base/names.h"

/* Call once GLFW has started. False if it had to start again, and could not. */
bool vkp_connection_attach(VkpPlatform platform, VkpError *error);

/* By what has been heard so far, and whether pending requests can be sent. It never waits. */
bool vkp_connection_is_broken(void);

/* Waits until the compositor or X server has dealt with the requests made so far. */
void vkp_connection_catch_up(void);

#endif
