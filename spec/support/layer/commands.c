/* Follows the file of commands that spec/support/layer.lua appends to. A command is a line of words between
 * tabs: "set KEY WORD...", "unset KEY", "fail ...", "at FUNCTION SKIP COMMAND", "heal" or "reset". */
#include "test_layer.h"
#include <limits.h>

Settings spec_settings;

void obey(const char *command) {
    Setting *parsed = setting_parse(command);
    const char *verb = parsed->key;
    if (strcmp(verb, "set") == 0) settings_set(&spec_settings, command + (parsed->words[0] - verb));
    if (strcmp(verb, "unset") == 0) settings_unset(&spec_settings, parsed->words[0]);
    if (strcmp(verb, "fail") == 0) add_fault(parsed);
    if (strcmp(verb, "at") == 0)
        add_delayed_command(parsed->words[0], parsed->numbers[1], command + (parsed->words[2] - verb));
    if (strcmp(verb, "heal") == 0 || strcmp(verb, "reset") == 0) clear_faults();
    if (strcmp(verb, "reset") == 0) settings_unset(&spec_settings, NULL);
    clock_follow_settings();
    setting_free(parsed);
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
