#include "x11_server.h"

#include "xlib.h"

static bool is_connected(void) {
    return vkp_xlib.display && !vkp_xlib_is_disconnected();
}

bool vkp_x11_says_it_is_xwayland(void) {
    int opcode, first_event, first_error;
    return is_connected() &&
           vkp_xlib.XQueryExtension(vkp_xlib.display, "XWAYLAND", &opcode, &first_event, &first_error);
}

bool vkp_x11_get_screen_saver(int values[VKP_SCREEN_SAVER_VALUES]) {
    return is_connected() &&
           vkp_xlib.XGetScreenSaver(vkp_xlib.display, &values[0], &values[1], &values[2], &values[3]);
}

void vkp_x11_set_screen_saver(const int values[VKP_SCREEN_SAVER_VALUES]) {
    if (!is_connected()) return;
    vkp_xlib.XSetScreenSaver(vkp_xlib.display, values[0], values[1], values[2], values[3]);
    vkp_xlib.XSync(vkp_xlib.display, false);
}
