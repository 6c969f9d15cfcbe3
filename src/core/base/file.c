#include "file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#ifdef _WIN32

#include <io.h>
#include <windows.h>

enum { LONGEST_PATH = 4096 };

static bool widen(const char *path, wchar_t wide[LONGEST_PATH]) {
    errno = EINVAL;
    return MultiByteToWideChar(CP_UTF8, MB_ERR_INVALID_CHARS, path, -1, wide, LONGEST_PATH) > 0;
}

static FILE *open_file(const char *path, bool create) {
    wchar_t wide[LONGEST_PATH];
    int flags = _O_BINARY | _O_NOINHERIT | (create ? _O_WRONLY | _O_CREAT | _O_EXCL : _O_RDONLY);
    int descriptor = widen(path, wide) ? _wopen(wide, flags, _S_IREAD | _S_IWRITE) : -1;
    FILE *file = descriptor < 0 ? NULL : _fdopen(descriptor, create ? "wb" : "rb");
    if (!file && descriptor >= 0) _close(descriptor);
    return file;
}

static char *resolve_target(const char *path) {
    return _strdup(path);
}

static void remove_file(const char *path) {
    wchar_t wide[LONGEST_PATH];
    if (widen(path, wide)) _wremove(wide);
}

static bool write_through(const VkpReplacement *replacement) {
    return _commit(_fileno(replacement->file)) == 0;
}

static bool move_over(const char *from, const char *to) {
    wchar_t wide_from[LONGEST_PATH], wide_to[LONGEST_PATH];
    if (!widen(from, wide_from) || !widen(to, wide_to)) return false;
    errno = EACCES;
    return MoveFileExW(wide_from, wide_to, MOVEFILE_REPLACE_EXISTING);
}

#else

#include <unistd.h>

static FILE *open_file(const char *path, bool create) {
    int descriptor =
        open(path, O_CLOEXEC | (create ? O_WRONLY | O_CREAT | O_EXCL : O_RDONLY | O_NONBLOCK), 0666);
    FILE *file = descriptor < 0 ? NULL : fdopen(descriptor, create ? "wb" : "rb");
    if (!file && descriptor >= 0) close(descriptor);
    return file;
}

/* Follows links, and refuses what an ordinary write could not or should not replace. */
static char *resolve_target(const char *path) {
    struct stat status;
    if (stat(path, &status) != 0) return errno == ENOENT && *path ? strdup(path) : NULL;
    errno = S_ISDIR(status.st_mode) ? EISDIR : ENOTSUP;
    return S_ISREG(status.st_mode) && access(path, W_OK) == 0 ? realpath(path, NULL) : NULL;
}

static void remove_file(const char *path) {
    unlink(path);
}

static bool write_through(const VkpReplacement *replacement) {
    struct stat old;
    if (stat(replacement->target, &old) == 0) fchmod(fileno(replacement->file), old.st_mode & 0777);
    return fsync(fileno(replacement->file)) == 0;
}

static bool move_over(const char *from, const char *to) {
    return rename(from, to) == 0;
}

#endif

FILE *vkp_open_to_read(const char *path) {
    struct stat status = {0};
    FILE *file = open_file(path, false);
    if (!file || (fstat(fileno(file), &status) == 0 && S_ISREG(status.st_mode))) return file;
    (void)fclose(file);
    errno = S_ISDIR(status.st_mode) ? EISDIR : ENOTSUP;
    return NULL;
}

/* How much of a path to keep, in whole characters, so that its last name has room for a suffix. */
static int stem_length(const char *path) {
    enum { LONGEST_STEM = 240 };
    int end = (int)strlen(path), start = end;
    while (start > 0 && path[start - 1] != '/' && path[start - 1] != '\\') start--;
    while (end > start && (end - start > LONGEST_STEM || (path[end] & 0xC0) == 0x80)) end--;
    return end;
}

static void open_draft(VkpReplacement *replacement) {
    enum { MAX_DRAFTS = 100 };
    size_t size = strlen(replacement->target) + sizeof ".99.tmp";
    replacement->draft = malloc(size);
    for (unsigned number = 0; replacement->draft && number < MAX_DRAFTS; number++) {
        (void)snprintf(replacement->draft, size, "%.*s.%u.tmp", stem_length(replacement->target),
                       replacement->target, number);
        replacement->file = open_file(replacement->draft, true);
        if (replacement->file || errno != EEXIST) return;
    }
}

bool vkp_replacement_begin(VkpReplacement *replacement, const char *path) {
    *replacement = (VkpReplacement){.target = resolve_target(path)};
    if (replacement->target) open_draft(replacement);
    return replacement->file || vkp_replacement_end(replacement, false);
}

bool vkp_replacement_end(VkpReplacement *replacement, bool whole) {
    bool replaced = whole && fflush(replacement->file) == 0 && write_through(replacement);
    if (replacement->file && fclose(replacement->file) != 0) replaced = false;
    replaced = replaced && move_over(replacement->draft, replacement->target);
    int cause = errno;
    if (replacement->file && !replaced) remove_file(replacement->draft);
    free(replacement->draft);
    free(replacement->target);
    errno = cause;
    return replaced;
}
