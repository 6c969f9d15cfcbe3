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

bool vkp_take_input(int *byte) {
    *byte = EOF;
    return false;
}

#else

#include <errno.h>
#include <sys/select.h>
#include <unistd.h>

/* Not poll, which on macOS does not work on terminals. */
static bool has_input_within(double seconds) {
    struct timeval wait = {.tv_usec = (suseconds_t)(seconds * 1e6)};
    fd_set input;
    FD_ZERO(&input);
    FD_SET(STDIN_FILENO, &input);
    return select(STDIN_FILENO + 1, &input, NULL, NULL, &wait) > 0;
}

void vkp_await_input(double seconds) {
    has_input_within(seconds);
}

bool vkp_is_terminal(FILE *file) {
    return isatty(fileno(file));
}

bool vkp_take_input(int *byte) {
    unsigned char taken;
    if (!has_input_within(0)) return false;
    ssize_t count = read(STDIN_FILENO, &taken, 1);
    *byte = count == 1 ? taken : EOF;
    return count >= 0 || (errno != EINTR && errno != EAGAIN);
}

#endif
