/* Put before every file of the MinGW build, this takes away what MinGW offers and MSVC does not. */
#include <io.h>
#include <math.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#undef M_PI
#undef M_SQRT2
#undef PATH_MAX
#undef S_ISDIR
#undef S_ISREG
#undef STDIN_FILENO
#undef STDOUT_FILENO
#undef STDERR_FILENO
#undef strcasecmp
#undef strncasecmp

#pragma GCC poison max_align_t ssize_t pid_t mode_t strcasecmp strncasecmp strtok_r _Atomic
