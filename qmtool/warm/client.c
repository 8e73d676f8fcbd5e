// The program that stands for qmtool and qmtool-espresso under `qmtool warm`. It hands its arguments,
// environment, folder, umask and open descriptors to the server, passes signals on, and ends as the call
// ends. If the server does not take the call, it becomes the real program. folder.py describes the folder
// that it is linked from, and call.py is the other end of the socket.

#define _GNU_SOURCE
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/auxv.h>
#include <sys/resource.h>
#include <sys/signalfd.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    MOST_DESCRIPTORS = 64,  // as in call.py
    OWN_DESCRIPTORS = 2,    // the current folder and the lifeline, which are sent before the inherited ones
    MOST_LINKS = 40,
    MOST_WORDS = 16,
    PATIENCE_MS = 2000,  // how long a signal is kept for a call that has not started
    CANNOT_RUN = 127,
};

// The server sends two of these. The first has the call's process id, and the second its wait status.
struct reply {
    enum { STARTED = 1, ENDED = 2 } kind;
    int value;
};

static char link_path[PATH_MAX];
static char cold_text[4 * PATH_MAX];
static char* cold_command[MOST_WORDS + 1];
static sigset_t first_mask, held;

// Finds the link in the server's folder that this was started by. The user's own links may lead to it.
static void find_link(void) {
    char next[PATH_MAX], target[PATH_MAX];
    snprintf(next, sizeof next, "%s", (const char*)getauxval(AT_EXECFN));
    strcpy(link_path, next);
    for (int hops = 0; hops < MOST_LINKS; hops++) {
        const ssize_t length = readlink(next, target, sizeof target - 1);
        if (length < 0) return;
        target[length] = '\0';
        strcpy(link_path, next);
        const char* slash = strrchr(next, '/');
        const size_t kept = target[0] != '/' && slash ? (size_t)(slash + 1 - next) : 0;
        if (kept + (size_t)length >= sizeof next) return;
        strcpy(next + kept, target);
    }
}

static const char* program_name(void) {
    const char* slash = strrchr(link_path, '/');
    return strcmp(slash ? slash + 1 : link_path, "qmtool") ? "qmtool-espresso" : "qmtool";
}

static int open_folder(void) {
    char copy[PATH_MAX], path[PATH_MAX + 4];
    snprintf(path, sizeof path, "%s/..", dirname(strcpy(copy, link_path)));
    const int folder = open(path, O_PATH | O_DIRECTORY | O_CLOEXEC);
    struct stat status;
    // A copy of this program may lie anywhere, and must not take orders from a folder that others can write.
    const bool trusted = folder >= 0 && !fstat(folder, &status) && !(status.st_mode & (S_IRWXG | S_IRWXO)) &&
                         status.st_uid == geteuid();
    return trusted ? folder : -1;
}

// This is read before the server is tried, since the folder may be gone by the time that it is needed.
static void read_cold_command(int folder) {
    char name[32];
    snprintf(name, sizeof name, "%s.cold", program_name());
    const int file = openat(folder, name, O_RDONLY | O_CLOEXEC);
    const ssize_t size = read(file, cold_text, sizeof cold_text - 1);
    close(file);
    for (ssize_t at = 0, count = 0; at < size && count < MOST_WORDS; at += strlen(cold_text + at) + 1)
        cold_command[count++] = cold_text + at;
}

// Runs the first program of this name on PATH that is not this very file.
static void run_from_path(char** argv) {
    struct stat self, found;
    char path[PATH_MAX];
    char* folders = strdup(getenv("PATH") ? getenv("PATH") : "");
    if (stat("/proc/self/exe", &self) && stat(link_path, &self)) return;
    for (const char* folder; (folder = strsep(&folders, ":"));) {
        snprintf(path, sizeof path, "%s/%s", *folder ? folder : ".", program_name());
        if (!stat(path, &found) && (found.st_dev != self.st_dev || found.st_ino != self.st_ino))
            execv(path, argv);
    }
    errno = ENOENT;
}

static _Noreturn void run_cold(int argc, char** argv) {
    sigprocmask(SIG_SETMASK, &first_mask, NULL);  // a signal that was kept for the call now ends us
    char** words = calloc(MOST_WORDS + (size_t)argc + 1, sizeof *words);
    if (words && cold_command[0]) {
        int count = 0;
        for (; cold_command[count]; count++) words[count] = cold_command[count];
        for (int index = 1; index < argc; index++) words[count++] = argv[index];
        execv(words[0], words);
    }
    run_from_path(argv);
    fprintf(stderr, "qmtool: error: cannot run %s: %s\n", program_name(), strerror(errno));
    _exit(CANNOT_RUN);
}

// Lists the open descriptors, and returns their number. It is -1 if they are too many or cannot be listed.
static int list_descriptors(int* numbers) {
    DIR* listing = opendir("/proc/self/fd");
    if (!listing) return -1;
    int count = 0;
    for (const struct dirent* entry; count >= 0 && (entry = readdir(listing));) {
        const int number = atoi(entry->d_name);
        if (entry->d_name[0] == '.' || number == dirfd(listing)) continue;
        if (count == MOST_DESCRIPTORS)
            count = -1;
        else
            numbers[count++] = number;
    }
    closedir(listing);
    return count;
}

static int connect_to_server(int folder) {
    // The folder's own path may be too long for a socket's address.
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    snprintf(address.sun_path, sizeof address.sun_path, "/proc/self/fd/%d/socket", folder);
    const int server = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
    return connect(server, (const struct sockaddr*)&address, sizeof address) ? -1 : server;
}

// The request is a list of fields, each of which ends in a zero byte: the program, the umask, the numbers
// of the inherited descriptors, the number of arguments, the arguments, and the environment.
static bool send_request(int server, int argc, char** argv, int* descriptors, int inherited) {
    // Nothing is ever written to the lifeline. It closes when we end in any way, and that kills the call.
    int lifeline[2];
    if (pipe2(lifeline, O_CLOEXEC)) return false;
    descriptors[0] = open(".", O_PATH | O_CLOEXEC);
    descriptors[1] = lifeline[0];

    char* text;
    size_t size;
    FILE* request = open_memstream(&text, &size);
    if (!request) return false;
    const mode_t mask = umask(0);
    umask(mask);
    fprintf(request, "%s%c%u%c", program_name(), 0, (unsigned)mask, 0);
    for (int index = 0; index < inherited; index++)
        fprintf(request, "%d ", descriptors[OWN_DESCRIPTORS + index]);
    fprintf(request, "%c%d%c", 0, argc - 1, 0);
    for (int index = 1; index < argc; index++) fprintf(request, "%s%c", argv[index], 0);
    for (char** entry = environ; *entry; entry++) fprintf(request, "%s%c", *entry, 0);
    if (fclose(request)) return false;

    const size_t bytes = sizeof(int) * (size_t)(OWN_DESCRIPTORS + inherited);
    union {
        struct cmsghdr header;
        char space[CMSG_SPACE(sizeof(int) * (OWN_DESCRIPTORS + MOST_DESCRIPTORS))];
    } control = {.space = {0}};
    control.header.cmsg_len = CMSG_LEN(bytes);
    control.header.cmsg_level = SOL_SOCKET;
    control.header.cmsg_type = SCM_RIGHTS;
    memcpy(CMSG_DATA(&control.header), descriptors, bytes);
    struct iovec rest = {text, size};
    struct msghdr message = {
        .msg_iov = &rest, .msg_iovlen = 1, .msg_control = &control, .msg_controllen = CMSG_SPACE(bytes)};
    while (rest.iov_len) {
        const ssize_t sent = sendmsg(server, &message, MSG_NOSIGNAL);
        if (sent < 0) return false;
        rest = (struct iovec){(char*)rest.iov_base + sent, rest.iov_len - (size_t)sent};
        message.msg_control = NULL;
        message.msg_controllen = 0;
    }
    return !shutdown(server, SHUT_WR);
}

// Keeps a signal from acting on us, so that it can be passed on. One that our caller has ignored or
// blocked is left so, and thus never reaches the call.
static void hold(int number) {
    struct sigaction action;
    sigaction(number, NULL, &action);
    if (action.sa_handler != SIG_IGN && !sigismember(&first_mask, number)) sigaddset(&held, number);
}

// Lets a signal do to us what it does by default, which is to end us or to stop us.
static void suffer(int number) {
    sigset_t one, before;
    sigemptyset(&one);
    sigaddset(&one, number);
    signal(number, SIG_DFL);
    raise(number);
    sigprocmask(SIG_UNBLOCK, &one, &before);
    sigprocmask(SIG_SETMASK, &before, NULL);
}

// Returns the process id of the call, or 0 if the server has not taken it and never will.
static pid_t await_start(int server, int signals) {
    struct pollfd watched[] = {{server, POLLIN, 0}, {signals, POLLIN, 0}};
    poll(watched, 2, -1);
    if (!watched[0].revents && poll(watched, 1, PATIENCE_MS) < 1) return 0;
    struct reply reply;
    const bool whole = recv(server, &reply, sizeof reply, MSG_WAITALL) == sizeof reply;
    return whole && reply.kind == STARTED ? reply.value : 0;
}

// Passes signals on until the call ends, and returns its wait status.
static int await_end(int server, int signals, pid_t call) {
    // Python ignores these two. Any other signal ends us, and so the call.
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    hold(SIGTSTP), hold(SIGTTIN), hold(SIGTTOU);
    sigprocmask(SIG_BLOCK, &held, NULL);
    signalfd(signals, &held, 0);
    for (;;) {
        struct pollfd watched[] = {{server, POLLIN, 0}, {signals, POLLIN, 0}};
        struct reply reply;
        struct signalfd_siginfo received;
        if (poll(watched, 2, -1) < 1) continue;
        if (watched[0].revents)  // without a reply, both the call and the server were killed
            return recv(server, &reply, sizeof reply, MSG_WAITALL) == sizeof reply ? reply.value : SIGKILL;
        if (read(signals, &received, sizeof received) != sizeof received) continue;
        const int number = (int)received.ssi_signo;
        if (number == SIGTSTP || number == SIGTTIN || number == SIGTTOU) {
            kill(-call, SIGSTOP);
            suffer(number);
            kill(-call, SIGCONT);
        } else {
            kill(call, number);
        }
    }
}

int main(int argc, char** argv) {
    int descriptors[OWN_DESCRIPTORS + MOST_DESCRIPTORS];
    const int inherited = list_descriptors(descriptors + OWN_DESCRIPTORS);
    sigprocmask(SIG_SETMASK, NULL, &first_mask);
    find_link();
    const int folder = open_folder();
    if (folder >= 0) read_cold_command(folder);
    if (!cold_command[0] || inherited < 0) run_cold(argc, argv);
    const int server = connect_to_server(folder);
    if (server < 0 || !send_request(server, argc, argv, descriptors, inherited)) run_cold(argc, argv);

    sigemptyset(&held);
    hold(SIGINT), hold(SIGTERM), hold(SIGHUP);
    sigprocmask(SIG_BLOCK, &held, NULL);
    const int signals = signalfd(-1, &held, SFD_CLOEXEC);
    const pid_t call = await_start(server, signals);
    if (!call) run_cold(argc, argv);

    const int status = await_end(server, signals, call);
    if (!WIFSIGNALED(status)) return WEXITSTATUS(status);
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});  // the call has left its own core, if one was due
    suffer(WTERMSIG(status));
    return 128 + WTERMSIG(status);
}
