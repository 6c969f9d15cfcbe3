#include "tool.h"

#include "core/base/clock.h"
#include "core/base/system.h"
#include "core/files/file.h"
#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_PATH = 1024, LARGEST_FILE = 16 << 20 };
enum { INPUT_FILE, PRINTED_FILE, WRITTEN_FILE, FILES };

static const char *const NAMES[FILES] = {"input", "printed", "written"};

typedef struct {
    char path[LONGEST_PATH], files[FILES][LONGEST_PATH + 16];
} Folder;

/* On each system: make_folder and run give 0 or an errno, and remove_folder leaves nothing. */

#ifdef _WIN32

#include <windows.h>

typedef struct {
    wchar_t text[LONGEST_PATH + 16];
} Wide;

static Wide widened(const char *text) {
    Wide wide = {{0}};
    MultiByteToWideChar(CP_UTF8, 0, text, -1, wide.text, VKP_COUNT(wide.text) - 1);
    return wide;
}

static int make_folder(Folder *folder) {
    wchar_t parent[MAX_PATH + 1];
    char narrow[LONGEST_PATH - 64];
    if (!GetTempPathW(VKP_COUNT(parent), parent) ||
        !WideCharToMultiByte(CP_UTF8, 0, parent, -1, narrow, sizeof narrow, NULL, NULL))
        return ENOENT;
    (void)snprintf(folder->path, sizeof folder->path, "%svkpresent-%lu-%.0f", narrow, GetCurrentThreadId(),
                   vkp_now() * 1e6);
    return CreateDirectoryW(widened(folder->path).text, NULL) ? 0 : EACCES;
}

static void remove_folder(const Folder *folder) {
    for (int i = 0; i < FILES; i++) DeleteFileW(widened(folder->files[i]).text);
    RemoveDirectoryW(widened(folder->path).text);
}

static HANDLE open_for_child(const char *path, DWORD access) {
    SECURITY_ATTRIBUTES inherited = {sizeof inherited, NULL, TRUE};
    return CreateFileW(widened(path).text, access, FILE_SHARE_READ | FILE_SHARE_DELETE, &inherited,
                       OPEN_ALWAYS, 0, NULL);
}

static int await(const PROCESS_INFORMATION *child, double timeout) {
    bool has_ended = WaitForSingleObject(child->hProcess, (DWORD)(timeout * 1000)) == WAIT_OBJECT_0;
    if (!has_ended && TerminateProcess(child->hProcess, 1)) WaitForSingleObject(child->hProcess, INFINITE);
    CloseHandle(child->hThread);
    CloseHandle(child->hProcess);
    return has_ended ? 0 : ETIMEDOUT;
}

/* It runs in the folder, so that no path needs quoting. Left to itself, Windows would look for the program in
 * the current folder first. */
static int run(const VkpToolCall *call, const Folder *folder) {
    wchar_t program[MAX_PATH];
    const wchar_t *folders = _wgetenv(L"PATH");
    DWORD length = folders ? SearchPathW(folders, widened(call->words[0]).text, L".exe", VKP_COUNT(program),
                                         program, NULL)
                           : 0;
    if (length == 0 || length >= VKP_COUNT(program)) return ENOENT;
    VkpText line;
    vkp_text_clear(&line);
    for (int i = 0; i < VKP_MAX_TOOL_WORDS && call->words[i]; i++) vkp_text_add(&line, "%s ", call->words[i]);
    vkp_text_add(&line, "%s", NAMES[WRITTEN_FILE]);
    Wide command = widened(line.data);
    STARTUPINFOW startup = {.cb = sizeof startup, .dwFlags = STARTF_USESTDHANDLES};
    startup.hStdInput = open_for_child(folder->files[INPUT_FILE], GENERIC_READ);
    startup.hStdOutput = startup.hStdError = open_for_child(folder->files[PRINTED_FILE], GENERIC_WRITE);
    PROCESS_INFORMATION child;
    BOOL started = CreateProcessW(program, command.text, NULL, NULL, TRUE, CREATE_NO_WINDOW, NULL,
                                  widened(folder->path).text, &startup, &child);
    CloseHandle(startup.hStdInput);
    CloseHandle(startup.hStdOutput);
    return started ? await(&child, call->timeout) : ENOEXEC;
}

#else

#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#ifdef __APPLE__
#include <crt_externs.h>
#define environ (*_NSGetEnviron())
#elif !defined(_GNU_SOURCE)
extern char **environ;
#endif

static int make_folder(Folder *folder) {
    const char *parent = vkp_environment("TMPDIR");
    int length = snprintf(folder->path, sizeof folder->path, "%s/vkpresent-XXXXXX", parent ? parent : "/tmp");
    if (length >= LONGEST_PATH) return ENAMETOOLONG;
    return mkdtemp(folder->path) ? 0 : errno;
}

static void remove_folder(const Folder *folder) {
    for (int i = 0; i < FILES; i++) (void)unlink(folder->files[i]);
    (void)rmdir(folder->path);
}

/* A host that ignores SIGCHLD gets no status, so only the files tell how it went. */
static int await(pid_t child, double timeout) {
    static const struct timespec NAP = {.tv_nsec = 2000000};
    double deadline = vkp_now() + timeout;
    while (waitpid(child, NULL, WNOHANG) == 0) {
        if (vkp_now() < deadline) {
            nanosleep(&NAP, NULL);
            continue;
        }
        kill(child, SIGKILL);
        while (waitpid(child, NULL, 0) < 0 && errno == EINTR) continue;
        return ETIMEDOUT;
    }
    return 0;
}

static int redirect(posix_spawn_file_actions_t *actions, const Folder *folder) {
    int failure =
        posix_spawn_file_actions_addopen(actions, STDIN_FILENO, folder->files[INPUT_FILE], O_RDONLY, 0);
    if (!failure)
        failure = posix_spawn_file_actions_addopen(actions, STDOUT_FILENO, folder->files[PRINTED_FILE],
                                                   O_WRONLY | O_CREAT, 0600);
    return failure ? failure : posix_spawn_file_actions_adddup2(actions, STDOUT_FILENO, STDERR_FILENO);
}

static int run(const VkpToolCall *call, const Folder *folder) {
    const char *words[VKP_MAX_TOOL_WORDS + 2] = {call->words[0]};
    int count = 1;
    for (; count < VKP_MAX_TOOL_WORDS && call->words[count]; count++) words[count] = call->words[count];
    words[count] = folder->files[WRITTEN_FILE];
    posix_spawn_file_actions_t actions;
    int failure = posix_spawn_file_actions_init(&actions);
    if (failure) return failure;
    pid_t child = 0;
    failure = redirect(&actions, folder);
    if (!failure) failure = posix_spawnp(&child, words[0], &actions, NULL, (char *const *)words, environ);
    posix_spawn_file_actions_destroy(&actions);
    return failure ? failure : await(child, call->timeout);
}

#endif

static int write_input(const Folder *folder, const char *input) {
    VkpReplacement file;
    if (!vkp_replacement_begin(&file, folder->files[INPUT_FILE])) return errno;
    return vkp_replacement_end(&file, fputs(input, file.file) >= 0) ? 0 : errno;
}

static VkpToolFile read_back(const char *path, VkpArena *arena) {
    FILE *file = vkp_open_to_read(path);
    long size = file && fseek(file, 0, SEEK_END) == 0 ? ftell(file) : 0;
    VkpToolFile read = {.size = size < 0 ? 0 : size > LARGEST_FILE ? LARGEST_FILE : (size_t)size};
    read.bytes = vkp_arena_array(arena, read.size + 1, 1);
    read.size =
        file && read.bytes && fseek(file, 0, SEEK_SET) == 0 ? fread(read.bytes, 1, read.size, file) : 0;
    if (file) (void)fclose(file);
    return read;
}

static bool cannot(const VkpToolCall *call, const char *step, int cause, VkpError *error) {
    return VKP_FAIL(error, "io", "cannot %s %s: %s", step, call->words[0], strerror(cause));
}

static bool run_in(const Folder *folder, const VkpToolCall *call, VkpArena *arena, VkpToolResult *result,
                   VkpError *error) {
    int failure = write_input(folder, call->input);
    if (failure) return cannot(call, "write a temporary file for", failure, error);
    failure = run(call, folder);
    if (failure && failure != ENOENT && failure != ETIMEDOUT) return cannot(call, "start", failure, error);
    result->outcome = failure == ENOENT ? VKP_TOOL_MISSING : failure ? VKP_TOOL_TIMED_OUT : VKP_TOOL_ENDED;
    result->printed = read_back(folder->files[PRINTED_FILE], arena);
    result->written = read_back(folder->files[WRITTEN_FILE], arena);
    return vkp_arena_check(arena, error);
}

bool vkp_tool_run(const VkpToolCall *call, VkpArena *arena, VkpToolResult *result, VkpError *error) {
    Folder folder;
    int failure = make_folder(&folder);
    if (failure) return cannot(call, "make a temporary folder for", failure, error);
    for (int i = 0; i < FILES; i++)
        (void)snprintf(folder.files[i], sizeof folder.files[i], "%s/%s", folder.path, NAMES[i]);
    bool ran = run_in(&folder, call, arena, result, error);
    remove_folder(&folder);
    return ran;
}
