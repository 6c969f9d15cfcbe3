#include "tool.h"

#include "core/base/clock.h"
#include "core/base/system.h"
#include "core/files/file.h"
#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_PATH = 1024, LARGEST_FILE = 16 << 20, NAP_MILLISECONDS = 2 };
enum { SECONDS_TO_DIE = 2 }; /* One that is stuck inside a driver may never. */
enum { INPUT_FILE, PRINTED_FILE, WRITTEN_FILE, FILES };

static const char *const NAMES[FILES] = {"input", "printed", "written"};

typedef struct {
    char path[LONGEST_PATH], files[FILES][LONGEST_PATH + 16];
} Folder;

/* VKP_TOOL_ENDED while there is no reason to stop it. */
static VkpToolOutcome reason_to_stop(const VkpToolCall *call, double began) {
    VkpInterruption interruption = call->interruption;
    if (interruption.has_come && interruption.has_come(interruption.context)) return VKP_TOOL_INTERRUPTED;
    return vkp_now() - began < call->timeout ? VKP_TOOL_ENDED : VKP_TOOL_TIMED_OUT;
}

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

static const char FOLDER_VARIABLE[] = "TMP";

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

/* Closing it ends the processes in it, and so does the end of ours. */
static HANDLE create_job(const VkpToolCall *call) {
    JOBOBJECT_EXTENDED_LIMIT_INFORMATION limits = {.JobMemoryLimit = call->most_bytes};
    limits.BasicLimitInformation.LimitFlags =
        JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE | (call->most_bytes ? JOB_OBJECT_LIMIT_JOB_MEMORY : 0);
    HANDLE job = CreateJobObjectW(NULL, NULL);
    if (job) SetInformationJobObject(job, JobObjectExtendedLimitInformation, &limits, sizeof limits);
    return job;
}

static bool has_used_its_cpu_time(const VkpToolCall *call, HANDLE process) {
    FILETIME created, ended, kernel, user;
    return call->most_cpu_seconds > 0 && GetProcessTimes(process, &created, &ended, &kernel, &user) &&
           user.dwLowDateTime / 1e7 > call->most_cpu_seconds;
}

static void await(const VkpToolCall *call, const PROCESS_INFORMATION *child, VkpToolResult *result) {
    HANDLE job = create_job(call);
    if (job) AssignProcessToJobObject(job, child->hProcess);
    ResumeThread(child->hThread);
    VkpToolOutcome outcome = VKP_TOOL_ENDED;
    double began = vkp_now();
    while (!outcome && WaitForSingleObject(child->hProcess, NAP_MILLISECONDS) == WAIT_TIMEOUT)
        outcome = has_used_its_cpu_time(call, child->hProcess) ? VKP_TOOL_USED_ITS_CPU_TIME
                                                               : reason_to_stop(call, began);
    if (outcome && TerminateProcess(child->hProcess, 1))
        WaitForSingleObject(child->hProcess, SECONDS_TO_DIE * 1000);
    DWORD status = 0;
    if (!outcome && GetExitCodeProcess(child->hProcess, &status) && status & ERROR_SEVERITY_ERROR)
        outcome = VKP_TOOL_CRASHED;
    *result = (VkpToolResult){.outcome = outcome, .status = (uint32_t)status};
    if (job) CloseHandle(job);
    CloseHandle(child->hThread);
    CloseHandle(child->hProcess);
}

/* It runs in the folder, so that no path needs quoting. Left to itself, Windows would look for the program in
 * the current folder first. */
static int run(const VkpToolCall *call, const Folder *folder, VkpToolResult *result) {
    wchar_t program[MAX_PATH];
    const wchar_t *folders = _wgetenv(L"PATH");
    DWORD length = folders ? SearchPathW(folders, widened(call->words[0]).text, L".exe", VKP_COUNT(program),
                                         program, NULL)
                           : 0;
    if (length == 0 || length >= VKP_COUNT(program)) return ENOENT;
    VkpText line;
    vkp_text_clear(&line);
    for (int i = 0; i < VKP_MAX_TOOL_WORDS && call->words[i]; i++)
        vkp_text_add(&line, "\"%s\" ", call->words[i]);
    if (!call->writes_to_output) vkp_text_add(&line, "%s", NAMES[WRITTEN_FILE]);
    Wide command = widened(line.data);
    STARTUPINFOW startup = {.cb = sizeof startup, .dwFlags = STARTF_USESTDHANDLES};
    startup.hStdInput = open_for_child(folder->files[INPUT_FILE], GENERIC_READ);
    startup.hStdOutput = startup.hStdError = open_for_child(folder->files[PRINTED_FILE], GENERIC_WRITE);
    if (call->writes_to_output)
        startup.hStdOutput = open_for_child(folder->files[WRITTEN_FILE], GENERIC_WRITE);
    PROCESS_INFORMATION child;
    BOOL started =
        CreateProcessW(program, command.text, NULL, NULL, TRUE, CREATE_NO_WINDOW | CREATE_SUSPENDED, NULL,
                       widened(folder->path).text, &startup, &child);
    CloseHandle(startup.hStdInput);
    CloseHandle(startup.hStdError);
    if (call->writes_to_output) CloseHandle(startup.hStdOutput);
    if (started) await(call, &child, result);
    return started ? 0 : ENOEXEC;
}

#else

#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#ifdef __APPLE__
#include <crt_externs.h>
#define environ (*_NSGetEnviron())
#elif !defined(_GNU_SOURCE)
extern char **environ;
#endif

static const char FOLDER_VARIABLE[] = "TMPDIR";

static int make_folder(Folder *folder) {
    const char *parent = vkp_environment(FOLDER_VARIABLE);
    int length = snprintf(folder->path, sizeof folder->path, "%s/vkpresent-XXXXXX", parent ? parent : "/tmp");
    if (length >= LONGEST_PATH) return ENAMETOOLONG;
    return mkdtemp(folder->path) ? 0 : errno;
}

static void remove_folder(const Folder *folder) {
    for (int i = 0; i < FILES; i++) (void)unlink(folder->files[i]);
    (void)rmdir(folder->path);
}

static void nap(void) {
    (void)poll(NULL, 0, NAP_MILLISECONDS);
}

/* A process that is killed can tidy nothing, so a child does that for it. It leads the tool's process group,
 * and so also ends whatever the tool has started. */
_Noreturn static void guard(pid_t parent, const Folder *folder) {
    setpgid(0, 0);
    while (getppid() == parent) nap();
    remove_folder(folder);
    kill(-getpid(), SIGKILL);
    _exit(0);
}

static bool redirect(int descriptor, const char *path, int flags) {
    int opened = open(path, flags, 0600);
    return opened == descriptor || (opened >= 0 && dup2(opened, descriptor) >= 0 && close(opened) == 0);
}

/* What was preloaded for the script may not fit the limit: a sanitizer reserves terabytes. */
static void leave_out_preloads(void) {
    static char none[] = "LD_PRELOAD=";
    for (char **variable = environ; variable && *variable; variable++)
        if (strncmp(*variable, none, strlen(none)) == 0) *variable = none;
}

/* All of these last through exec. A limit that is lower already stays. */
static void take_limits(const VkpToolCall *call) {
    struct rlimit memory;
    if (call->most_bytes) leave_out_preloads();
    if (call->most_bytes && getrlimit(RLIMIT_AS, &memory) == 0 && memory.rlim_cur > call->most_bytes)
        setrlimit(RLIMIT_AS, &(struct rlimit){call->most_bytes, call->most_bytes});
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
    (void)signal(SIGPROF, SIG_DFL);
    long microseconds = (long)(call->most_cpu_seconds * 1e6);
    setitimer(ITIMER_PROF, &(struct itimerval){.it_value = {microseconds / 1000000, microseconds % 1000000}},
              NULL);
}

/* Returns only on failure. */
static void become_tool(const VkpToolCall *call, const Folder *folder, pid_t group) {
    const char *words[VKP_MAX_TOOL_WORDS + 2] = {call->words[0]};
    int count = 1;
    for (; count < VKP_MAX_TOOL_WORDS && call->words[count]; count++) words[count] = call->words[count];
    if (!call->writes_to_output) words[count] = folder->files[WRITTEN_FILE];
    const char *output = folder->files[call->writes_to_output ? WRITTEN_FILE : PRINTED_FILE];
    if (setpgid(0, group) < 0 || !redirect(STDIN_FILENO, folder->files[INPUT_FILE], O_RDONLY) ||
        !redirect(STDOUT_FILENO, output, O_WRONLY | O_CREAT | O_APPEND) ||
        !redirect(STDERR_FILENO, folder->files[PRINTED_FILE], O_WRONLY | O_CREAT | O_APPEND))
        return;
    take_limits(call);
    execvp(words[0], (char *const *)words);
}

static void end_child(pid_t child) {
    kill(child, SIGKILL);
    for (int i = 0; i < SECONDS_TO_DIE * 1000 / NAP_MILLISECONDS && waitpid(child, NULL, WNOHANG) == 0; i++)
        nap();
}

/* A host that ignores SIGCHLD gets no status, and then only the files tell how it went. */
static void await(const VkpToolCall *call, pid_t tool, VkpToolResult *result) {
    int status = 0;
    for (double began = vkp_now(); waitpid(tool, &status, WNOHANG) == 0; nap()) {
        result->outcome = reason_to_stop(call, began);
        if (result->outcome == VKP_TOOL_ENDED) continue;
        end_child(tool);
        return;
    }
    if (WIFEXITED(status))
        result->status = (uint32_t)WEXITSTATUS(status);
    else if (WTERMSIG(status) == SIGPROF)
        result->outcome = VKP_TOOL_USED_ITS_CPU_TIME;
    else
        *result = (VkpToolResult){.outcome = VKP_TOOL_CRASHED, .signal = WTERMSIG(status)};
}

/* posix_spawn can set no limit. `failure` is shared with the children. */
static void run_guarded(const VkpToolCall *call, const Folder *folder, VkpToolResult *result, int *failure) {
    pid_t parent = getpid(), group = fork();
    if (group == 0) guard(parent, folder);
    if (group > 0) setpgid(group, group); /* whichever of the two runs first */
    pid_t tool = group > 0 ? fork() : -1;
    if (tool == 0) become_tool(call, folder, group);
    if (tool <= 0) *failure = errno;
    if (tool == 0) _exit(1);
    if (tool > 0) await(call, tool, result);
    if (group < 0) return;
    kill(-group, SIGKILL);
    end_child(group);
}

static int run(const VkpToolCall *call, const Folder *folder, VkpToolResult *result) {
    int *shared = mmap(NULL, sizeof *shared, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANON, -1, 0);
    if (shared == MAP_FAILED) return errno;
    run_guarded(call, folder, result, shared);
    int failure = *shared;
    munmap(shared, sizeof *shared);
    return failure;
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

static bool cannot_write(const VkpToolCall *call, int cause, VkpError *error) {
    const char *named = vkp_environment(FOLDER_VARIABLE);
    vkp_error_set(error, VKP_IO, "cannot write temporary files for %s in ", call->words[0]);
    if (named) vkp_text_add_quoted(&error->message, named);
    vkp_text_add(&error->message, "%s: %s. Set %s to a folder that can be written",
                 named ? "" : "the system's folder for them", strerror(cause), FOLDER_VARIABLE);
    return false;
}

static bool run_in(const Folder *folder, const VkpToolCall *call, VkpArena *arena, VkpToolResult *result,
                   VkpError *error) {
    int failure = write_input(folder, call->input);
    if (failure) return cannot_write(call, failure, error);
    failure = run(call, folder, result);
    if (failure == ENOENT)
        result->outcome = VKP_TOOL_MISSING;
    else if (failure)
        return VKP_FAIL(error, VKP_IO, "cannot start %s: %s", call->words[0], strerror(failure));
    result->printed = read_back(folder->files[PRINTED_FILE], arena);
    result->written = read_back(folder->files[WRITTEN_FILE], arena);
    return vkp_arena_check(arena, error);
}

bool vkp_tool_run(const VkpToolCall *call, VkpArena *arena, VkpToolResult *result, VkpError *error) {
    Folder folder;
    *result = (VkpToolResult){0};
    int failure = make_folder(&folder);
    if (failure) return cannot_write(call, failure, error);
    for (int i = 0; i < FILES; i++)
        (void)snprintf(folder.files[i], sizeof folder.files[i], "%s/%s", folder.path, NAMES[i]);
    bool ran = run_in(&folder, call, arena, result, error);
    remove_folder(&folder);
    return ran;
}
