#include "child.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool cannot_start(const char *program, int cause, VkpError *error) {
    vkp_error_set(error, cause == ENOENT ? VKP_IO : VKP_UNSUPPORTED, "cannot run ");
    vkp_text_add_quoted(&error->message, program);
    vkp_text_add(&error->message, ": %s", cause == ENOENT ? "there is no such program" : strerror(cause));
    if (cause == ENOENT && strchr(program, ' '))
        vkp_text_add(&error->message,
                     " (no shell is used, so give the program and each argument as a word of its own)");
    return false;
}

#ifdef _WIN32

#include <windows.h>

enum { LONGEST_LINE = 32767 };

/* As the C run-time library will read it: backslashes are doubled only before a quote. */
static bool add_word(char *line, size_t *length, const char *word) {
    if (*length + 2 * strlen(word) + 4 >= LONGEST_LINE) return false;
    line[(*length)++] = '"';
    for (size_t slashes = 0;; word++) {
        if (*word == '"' || !*word) {
            memset(line + *length, '\\', slashes + (*word != 0));
            *length += slashes + (*word != 0);
        }
        if (!*word) break;
        slashes = *word == '\\' ? slashes + 1 : 0;
        line[(*length)++] = *word;
    }
    memcpy(line + *length, "\" ", 3);
    *length += 2;
    return true;
}

/* Windows would hand a batch file to cmd.exe. */
static int launch(VkpChild *child, const char *const *words, STARTUPINFOA *startup) {
    const char *suffix = strrchr(words[0], '.');
    if (suffix && (vkp_contains_ignoring_case(suffix, ".bat") || vkp_contains_ignoring_case(suffix, ".cmd")))
        return ENOEXEC;
    char line[LONGEST_LINE];
    for (size_t i = 0, length = 0; words[i]; i++)
        if (!add_word(line, &length, words[i])) return E2BIG;
    PROCESS_INFORMATION started;
    if (!CreateProcessA(NULL, line, NULL, NULL, TRUE, CREATE_SUSPENDED, NULL, NULL, startup, &started))
        return GetLastError() == ERROR_FILE_NOT_FOUND || GetLastError() == ERROR_PATH_NOT_FOUND ? ENOENT
                                                                                                : ENOEXEC;
    JOBOBJECT_EXTENDED_LIMIT_INFORMATION limits = {.BasicLimitInformation.LimitFlags =
                                                       JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE};
    HANDLE job = CreateJobObjectW(NULL, NULL);
    SetInformationJobObject(job, JobObjectExtendedLimitInformation, &limits, sizeof limits);
    AssignProcessToJobObject(job, started.hProcess);
    ResumeThread(started.hThread);
    CloseHandle(started.hThread);
    *child = (VkpChild){.process = (intptr_t)started.hProcess, .group = (intptr_t)job};
    return 0;
}

// NOLINTBEGIN(performance-no-int-to-ptr)

bool vkp_child_start(VkpChild *child, const char *const *words, VkpError *error) {
    HANDLE ours, theirs;
    if (!CreatePipe(&ours, &theirs, NULL, 0)) return cannot_start(words[0], EMFILE, error);
    SetHandleInformation(theirs, HANDLE_FLAG_INHERIT, HANDLE_FLAG_INHERIT);
    STARTUPINFOA startup = {
        .cb = sizeof startup, .dwFlags = STARTF_USESTDHANDLES, .hStdOutput = theirs, .hStdError = theirs};
    int failure = launch(child, words, &startup);
    CloseHandle(theirs);
    if (failure) CloseHandle(ours);
    child->output = (intptr_t)ours;
    return !failure || cannot_start(words[0], failure, error);
}

size_t vkp_child_poll(VkpChild *child, char *bytes, size_t most) {
    DWORD waiting = 0, count = 0, status = 0;
    bool has_ended = WaitForSingleObject((HANDLE)child->process, 0) == WAIT_OBJECT_0;
    if (PeekNamedPipe((HANDLE)child->output, NULL, 0, NULL, &waiting, NULL) && waiting > 0 &&
        ReadFile((HANDLE)child->output, bytes, waiting < most ? waiting : (DWORD)most, &count, NULL))
        return count;
    child->has_ended = has_ended && GetExitCodeProcess((HANDLE)child->process, &status);
    child->status = (int)status;
    return 0;
}

void vkp_child_stop(VkpChild *child) {
    if (!child->process) return;
    TerminateProcess((HANDLE)child->process, 1);
    CloseHandle((HANDLE)child->group);
    CloseHandle((HANDLE)child->process);
    CloseHandle((HANDLE)child->output);
    *child = (VkpChild){0};
}

void vkp_become(const char *const *words, VkpError *error) {
    VkpChild child;
    (void)fflush(NULL);
    int failure = launch(&child, words, &(STARTUPINFOA){.cb = sizeof(STARTUPINFOA)});
    if (failure) {
        cannot_start(words[0], failure, error);
        return;
    }
    DWORD status = 1;
    SetConsoleCtrlHandler(NULL, TRUE); /* Ctrl-C is the command's to deal with. */
    WaitForSingleObject((HANDLE)child.process, INFINITE);
    GetExitCodeProcess((HANDLE)child.process, &status);
    ExitProcess(status);
}

// NOLINTEND(performance-no-int-to-ptr)

uint32_t vkp_processor_count(void) {
    SYSTEM_INFO system;
    GetSystemInfo(&system);
    return system.dwNumberOfProcessors;
}

#else

#include <fcntl.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

static bool open_pipe(int ends[2]) {
    if (pipe(ends) != 0) return false;
    for (int i = 0; i < 2; i++) (void)fcntl(ends[i], F_SETFD, FD_CLOEXEC);
    return true;
}

/* Hundreds of runs may crash, so none leaves a core file. If the command cannot start, errno is sent back. */
_Noreturn static void run_child(const char *const *words, int output, int failure) {
    setpgid(0, 0);
#ifdef __linux__
    prctl(PR_SET_PDEATHSIG, SIGKILL);
#endif
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    int nothing = open("/dev/null", O_RDONLY | O_CLOEXEC);
    if (nothing >= 0 && dup2(nothing, STDIN_FILENO) >= 0 && dup2(output, STDOUT_FILENO) >= 0 &&
        dup2(output, STDERR_FILENO) >= 0)
        execvp(words[0], (char *const *)words);
    int cause = errno;
    _exit(write(failure, &cause, sizeof cause) > 0 ? 127 : 126);
}

static int launch(VkpChild *child, const char *const *words, int output) {
    int failure[2], cause = 0;
    if (!open_pipe(failure)) return errno;
    pid_t process = fork();
    if (process == 0) run_child(words, output, failure[1]);
    if (process < 0) cause = errno;
    close(failure[1]);
    while (process > 0 && read(failure[0], &cause, sizeof cause) < 0 && errno == EINTR) continue;
    close(failure[0]);
    child->process = child->group = process > 0 ? process : 0;
    return cause;
}

bool vkp_child_start(VkpChild *child, const char *const *words, VkpError *error) {
    int output[2];
    if (!open_pipe(output)) return cannot_start(words[0], errno, error);
    (void)signal(SIGCHLD, SIG_DFL); /* If we were started with it ignored, there would be no status. */
    (void)fcntl(output[0], F_SETFL, O_NONBLOCK);
    int failure = launch(child, words, output[1]);
    close(output[1]);
    child->output = output[0];
    if (!failure) return true;
    if (!child->process) close(output[0]);
    vkp_child_stop(child);
    return cannot_start(words[0], failure, error);
}

/* It is left unreaped, so that its number still means its group when that is ended. */
size_t vkp_child_poll(VkpChild *child, char *bytes, size_t most) {
    siginfo_t end = {0};
    (void)waitid(P_PID, (id_t)child->process, &end, WEXITED | WNOHANG | WNOWAIT);
    ssize_t count = read((int)child->output, bytes, most);
    if (count > 0) return (size_t)count;
    child->has_ended = end.si_pid != 0;
    *(end.si_code == CLD_EXITED ? &child->status : &child->signal) = end.si_status;
    return 0;
}

void vkp_child_stop(VkpChild *child) {
    if (!child->process) return;
    kill(-(pid_t)child->group, SIGKILL);
    kill((pid_t)child->process, SIGKILL);
    while (waitpid((pid_t)child->process, NULL, 0) < 0 && errno == EINTR) continue;
    close((int)child->output);
    *child = (VkpChild){0};
}

void vkp_become(const char *const *words, VkpError *error) {
    (void)fflush(NULL);
    execvp(words[0], (char *const *)words);
    cannot_start(words[0], errno, error);
}

uint32_t vkp_processor_count(void) {
    long count = sysconf(_SC_NPROCESSORS_ONLN);
    return count > 0 ? (uint32_t)count : 1;
}

#endif
