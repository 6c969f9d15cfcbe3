#include "layer.h"

Setting *setting_parse(const char *line) {
    Setting *parsed = allocate(1, sizeof *parsed);
    size_t length = strcspn(line, "\n");
    parsed->key = parsed->text = memcpy(allocate(length + 1, 1), line, length);
    parsed->words = allocate(length, sizeof(char *));
    parsed->numbers = allocate(length, sizeof(int64_t));
    for (char *tab = strchr(parsed->text, '\t'); tab; tab = strchr(tab + 1, '\t')) {
        *tab = '\0';
        parsed->words[parsed->count] = tab + 1;
        parsed->numbers[parsed->count++] = strtoll(tab + 1, NULL, 10);
    }
    return parsed;
}

void setting_free(Setting *parsed) {
    free(parsed->text);
    free((void *)parsed->words);
    free(parsed->numbers);
    free(parsed);
}

void settings_unset(Settings *settings, const char *key) {
    for (Setting **link = &settings->first; *link;) {
        Setting *old = *link;
        if (!key || strcmp(old->key, key) == 0) {
            *link = old->next;
            setting_free(old);
        } else {
            link = &old->next;
        }
    }
}

void settings_set(Settings *settings, const char *line) {
    Setting *fresh = setting_parse(line);
    settings_unset(settings, fresh->key);
    fresh->next = settings->first;
    settings->first = fresh;
}

static const Setting *find(const Settings *settings, const char *key) {
    const Setting *found = settings->first;
    while (found && strcmp(found->key, key) != 0) found = found->next;
    return found;
}

const Setting *setting(Gpu gpu, const char *key) {
    if (gpu.index < 0 || !gpu.settings->first) return find(gpu.settings, key);
    char own_key[128];
    (void)snprintf(own_key, sizeof own_key, "%d.%s", gpu.index, key);
    const Setting *own = find(gpu.settings, own_key);
    return own ? own : find(gpu.settings, key);
}

int64_t setting_number(Gpu gpu, const char *key, int64_t otherwise) {
    const Setting *found = setting(gpu, key);
    return found && found->count ? found->numbers[0] : otherwise;
}

bool setting_has(Gpu gpu, const char *key, const char *word) {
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
