/* Writes the log. A line is one write to a file in append mode, so threads and processes keep their order. */
#include "test_layer.h"
#include <fcntl.h>
#include <inttypes.h>
#include <limits.h>
#include <pthread.h>
#include <stdarg.h>
#include <stdio.h>
#include <unistd.h>

enum { LONGEST_STRING = 1500 };

static int log_file = -1;

const char *channel_path(const char *suffix, char *path, size_t size) {
    const char *channel = getenv("VKPRESENT_LAYER_CHANNEL");
    if (!channel) return NULL;
    (void)snprintf(path, size, "%s.%s", channel, suffix);
    return path;
}

static void open_log(void) {
    char path[PATH_MAX];
    if (channel_path("log", path, sizeof path)) log_file = open(path, O_WRONLY | O_APPEND | O_CLOEXEC);
}

void record_add(Record *record, const char *format, ...) {
    size_t room = sizeof record->text - record->length;
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(record->text + record->length, room, format, arguments);
    va_end(arguments);
    record->length += (size_t)length < room ? (size_t)length : room - 1;
}

void record_begin(Record *record, const char *name) {
    record->length = 0;
    record_add(record, "{name='%s',pid=%d,", name, (int)getpid());
}

void record_handle(Record *record, const char *key, uint64_t handle) {
    if (handle) record_add(record, "%s=0x%" PRIx64 ",", key, handle);
}

void record_handles(Record *record, const char *key, const void *handles, uint32_t count) {
    record_add(record, "%s={", key);
    for (uint32_t i = 0; i < count; i++) record_add(record, "0x%" PRIx64 ",", ((const uint64_t *)handles)[i]);
    record_add(record, "},");
}

static void add_quoted(Record *record, const char *text) {
    record_add(record, "'");
    for (size_t i = 0; text[i] && i < LONGEST_STRING; i++) {
        unsigned char byte = (unsigned char)text[i];
        if (byte < ' ' || byte == '\'' || byte == '\\')
            record_add(record, "\\%03d", byte);
        else
            record_add(record, "%c", byte);
    }
    record_add(record, "',");
}

void record_string(Record *record, const char *key, const char *text) {
    if (!text) return;
    record_add(record, "%s=", key);
    add_quoted(record, text);
}

void record_strings(Record *record, const char *key, const char *const *texts, uint32_t count) {
    record_add(record, "%s={", key);
    for (uint32_t i = 0; i < count; i++) add_quoted(record, texts[i]);
    record_add(record, "},");
}

void record_numbers(Record *record, const char *key, const void *numbers32, uint32_t count) {
    record_add(record, "%s={", key);
    for (uint32_t i = 0; i < count; i++) record_add(record, "%d,", ((const int32_t *)numbers32)[i]);
    record_add(record, "},");
}

void record_life(Record *record, const char *event, const char *type, uint64_t handle) {
    if (!handle) return;
    record_string(record, event, type);
    record_handle(record, "handle", handle);
}

void record_end(Record *record) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, open_log);
    record_add(record, "}");
    record->text[record->length++] = '\n';
    /* A log with a hole in it would let a leak pass. */
    if (log_file >= 0 && write(log_file, record->text, record->length) < 0) abort();
}

void report(const char *id, const char *text) {
    Record record;
    record_begin(&record, "message");
    record_string(&record, "id", id ? id : "");
    record_string(&record, "text", text);
    record_end(&record);
}
