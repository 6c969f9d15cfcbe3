/* Follows the file of commands that spec/support/layer.lua appends to. A command is a line of words between
 * tabs: "set KEY WORD...", "unset KEY", "fail ...", "at FUNCTION SKIP COMMAND", "heal" or "reset". */
#include "display.h"
#include <limits.h>
#include <stdio.h>

static Setting *settings;

static Setting *split(const char *line) {
    Setting *parsed = allocate(1, sizeof *parsed);
    size_t length = strlen(line);
    char *rest = parsed->text = memcpy(allocate(length + 1, 1), line, length);
    parsed->words = allocate(length, sizeof(char *));
    parsed->numbers = allocate(length, sizeof(int64_t));
    parsed->key = strsep(&rest, "\t");
    for (; rest; parsed->count++) {
        parsed->words[parsed->count] = strsep(&rest, "\t");
        parsed->numbers[parsed->count] = strtoll(parsed->words[parsed->count], NULL, 10);
    }
    return parsed;
}

static void discard(Setting *parsed) {
    free(parsed->text);
    free((void *)parsed->words);
    free(parsed->numbers);
    free(parsed);
}

/* With no key, unsets everything. */
static void unset(const char *key) {
    for (Setting **link = &settings; *link;) {
        Setting *old = *link;
        if (!key || strcmp(old->key, key) == 0) {
            *link = old->next;
            discard(old);
        } else {
            link = &old->next;
        }
    }
}

static void set(const char *key_and_words) {
    Setting *fresh = split(key_and_words);
    unset(fresh->key);
    fresh->next = settings;
    settings = fresh;
}

void obey(const char *command) {
    Setting *parsed = split(command);
    const char *verb = parsed->key;
    if (strcmp(verb, "set") == 0) set(command + (parsed->words[0] - verb));
    if (strcmp(verb, "unset") == 0) unset(parsed->words[0]);
    if (strcmp(verb, "fail") == 0) add_fault(parsed);
    if (strcmp(verb, "at") == 0)
        add_delayed_command(parsed->words[0], parsed->numbers[1], command + (parsed->words[2] - verb));
    if (strcmp(verb, "heal") == 0 || strcmp(verb, "reset") == 0) clear_faults();
    if (strcmp(verb, "reset") == 0) unset(NULL);
    clock_follow_settings();
    discard(parsed);
}

void read_commands(void) {
    static FILE *file;
    static char *line;
    static size_t capacity;
    char path[PATH_MAX];
    if (!file && channel_path("commands", path, sizeof path)) file = fopen(path, "re");
    if (!file) return;
    clearerr(file);
    for (ssize_t length; (length = getline(&line, &capacity, file)) > 0;) {
        if (line[length - 1] != '\n') { /* still being written */
            (void)fseek(file, -length, SEEK_CUR);
            return;
        }
        line[length - 1] = '\0';
        obey(line);
    }
}

static const Setting *find(const char *key) {
    const Setting *found = settings;
    while (found && strcmp(found->key, key) != 0) found = found->next;
    return found;
}

const Setting *setting(int gpu, const char *key) {
    if (!settings) return NULL;
    char own_key[128];
    (void)snprintf(own_key, sizeof own_key, "%d.%s", gpu, key);
    const Setting *own = find(own_key);
    return own ? own : find(key);
}

int64_t setting_number(int gpu, const char *key, int64_t otherwise) {
    const Setting *found = setting(gpu, key);
    return found && found->count ? found->numbers[0] : otherwise;
}

bool setting_has(int gpu, const char *key, const char *word) {
    const Setting *found = setting(gpu, key);
    return found && has_name(found->words, found->count, word);
}

VkResult enumerate_extensions(const VkExtensionProperties *real, uint32_t real_count, const Setting *hidden,
                              const Setting *added, uint32_t *count, VkExtensionProperties *out) {
    uint32_t added_count = added ? added->count : 0, total = 0;
    VkExtensionProperties *all = allocate(real_count + added_count, sizeof *all);
    for (uint32_t i = 0; i < real_count; i++) {
        const char *name = real[i].extensionName;
        if (hidden && has_name(hidden->words, hidden->count, name)) continue;
        if (!added || !has_name(added->words, added_count, name)) all[total++] = real[i];
    }
    for (uint32_t i = 0; i < added_count; i++) {
        (void)snprintf(all[total].extensionName, VK_MAX_EXTENSION_NAME_SIZE, "%s", added->words[i]);
        all[total++].specVersion = 1;
    }
    VkResult result = enumerate(all, total, sizeof *all, count, out);
    free(all);
    return result;
}
