#include "file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static void add_entry(VkpFolderEntry **entries, VkpArena *arena, const char *name, bool is_folder) {
    VkpFolderEntry *entry = name[0] == '.' ? NULL : vkp_arena_array(arena, 1, sizeof *entry);
    if (!entry) return;
    *entry = (VkpFolderEntry){*entries, vkp_arena_string(arena, name), is_folder};
    *entries = entry;
}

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

bool vkp_is_folder(const char *path) {
    wchar_t wide[LONGEST_PATH];
    DWORD attributes = widen(path, wide) ? GetFileAttributesW(wide) : INVALID_FILE_ATTRIBUTES;
    return attributes != INVALID_FILE_ATTRIBUTES && (attributes & FILE_ATTRIBUTE_DIRECTORY);
}

bool vkp_list_folder(const char *path, VkpArena *arena, VkpFolderEntry **entries) {
    wchar_t pattern[LONGEST_PATH + 2];
    if (!widen(path, pattern)) return false;
    WIN32_FIND_DATAW found;
    HANDLE search = FindFirstFileW(wcscat(pattern, L"\\*"), &found);
    errno = EACCES;
    if (search == INVALID_HANDLE_VALUE) return GetLastError() == ERROR_FILE_NOT_FOUND;
    do {
        char name[MAX_PATH * 3];
        DWORD kind = found.dwFileAttributes & (FILE_ATTRIBUTE_DIRECTORY | FILE_ATTRIBUTE_REPARSE_POINT);
        if (WideCharToMultiByte(CP_UTF8, 0, found.cFileName, -1, name, sizeof name, NULL, NULL))
            add_entry(entries, arena, name, kind == FILE_ATTRIBUTE_DIRECTORY);
    } while (FindNextFileW(search, &found));
    FindClose(search);
    return true;
}

#else

#include <dirent.h>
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

bool vkp_is_folder(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

bool vkp_list_folder(const char *path, VkpArena *arena, VkpFolderEntry **entries) {
    DIR *folder = opendir(path);
    if (!folder) return false;
    for (const struct dirent *found; (errno = 0, found = readdir(folder)) != NULL;) {
        struct stat status;
        bool is_there = fstatat(dirfd(folder), found->d_name, &status, AT_SYMLINK_NOFOLLOW) == 0;
        add_entry(entries, arena, found->d_name, is_there && S_ISDIR(status.st_mode));
    }
    int cause = errno;
    closedir(folder);
    errno = cause;
    return cause == 0;
}

#endif

FILE *vkp_open_to_read(const char *path) {
    struct stat status = {0};
    FILE *file = open_file(path, false);
    /* MSVC has no S_ISREG or S_ISDIR. */
    if (!file || (fstat(fileno(file), &status) == 0 && (status.st_mode & S_IFMT) == S_IFREG)) return file;
    (void)fclose(file);
    errno = (status.st_mode & S_IFMT) == S_IFDIR ? EISDIR : ENOTSUP;
    return NULL;
}

char *vkp_read_file(const char *path, VkpArena *arena, size_t *length) {
    FILE *file = vkp_open_to_read(path);
    if (!file) return NULL;
    struct stat status;
    if (fstat(fileno(file), &status) == 0 && (uint64_t)status.st_size < *length)
        *length = (size_t)status.st_size;
    char *bytes = vkp_arena_array(arena, *length, 1);
    if (bytes) *length = fread(bytes, 1, *length, file);
    int cause = bytes ? errno : ENOMEM;
    if (ferror(file)) bytes = NULL;
    (void)fclose(file);
    errno = cause;
    return bytes;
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

const char *vkp_file_problem(void) {
    return errno == ENOTSUP ? "it is not a regular file" : strerror(errno);
}
