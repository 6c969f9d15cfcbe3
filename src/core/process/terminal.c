#include "terminal.h"

#ifdef _WIN32

#include <io.h>
#include <windows.h>

void vkp_await_input(double seconds) {
    WaitForSingleObject(GetStdHandle(STD_INPUT_HANDLE), (DWORD)(seconds * 1e3));
}

bool vkp_is_terminal(FILE *file) {
    DWORD mode;
    return GetConsoleMode((HANDLE)_get_osfhandle(_fileno(file)), &mode);
}

bool vkp_input_has_ended(void) {
    return false;
}

#else

#include <poll.h>
#include <sys/ioctl.h>
#include <sys/select.h>
#include <unistd.h>

/* Not poll, which on macOS does not work on terminals. */
void vkp_await_input(double seconds) {
    fd_set input;
    FD_ZERO(&input);
    FD_SET(STDIN_FILENO, &input);
    select(STDIN_FILENO + 1, &input, NULL, NULL, &(struct timeval){.tv_usec = (suseconds_t)(seconds * 1e6)});
}

bool vkp_is_terminal(FILE *file) {
    return isatty(fileno(file));
}

bool vkp_input_has_ended(void) {
    struct pollfd input = {.fd = STDIN_FILENO, .events = POLLIN};
    int waiting = 0;
    return poll(&input, 1, 0) > 0 && ioctl(STDIN_FILENO, FIONREAD, &waiting) == 0 && waiting == 0;
}

#endif
