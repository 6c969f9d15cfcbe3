#include "simulation.h"

#include "core/base/system.h"
#include <stdlib.h>
#include <string.h>

#define SETTINGS "VKPRESENT_SIMULATE"

enum { LONGEST_PATH = 4096, MOST_CHANGED = 3 };

typedef struct {
    char text[LONGEST_PATH];
} Path;

static VkpLock lock = VKP_LOCK_INITIALIZER;
static struct {
    const char *name;
    char *before; /* NULL: it was unset */
} changed[MOST_CHANGED];
static uint32_t change_count;

#ifdef _WIN32

#include <windows.h>

#define LIBRARY "vkpresent_layer.dll"
#define SEPARATOR ";"

static bool find_module(Path *path) {
    MEMORY_BASIC_INFORMATION place;
    return VirtualQuery(&lock, &place, sizeof place) &&
           GetModuleFileNameA(place.AllocationBase, path->text, LONGEST_PATH) > 0;
}

static bool set_variable(const char *name, const char *value) {
    return _putenv_s(name, value ? value : "") == 0;
}

#else

#include <dlfcn.h>

#define LIBRARY "vkpresent_layer.so"
#define SEPARATOR ":"

static bool find_module(Path *path) {
    Dl_info place;
    char *whole = dladdr(&lock, &place) ? realpath(place.dli_fname, NULL) : NULL;
    bool fits = whole && snprintf(path->text, LONGEST_PATH, "%s", whole) < LONGEST_PATH;
    free(whole);
    return fits;
}

static bool set_variable(const char *name, const char *value) {
    return (value ? setenv(name, value, 1) : unsetenv(name)) == 0;
}

#endif

/* A path from the module's folder. It is empty if that cannot be found. */
static Path beside_module(const char *rest) {
    Path path = {{0}};
    size_t length = find_module(&path) ? strlen(path.text) : 0;
    while (length > 0 && !strchr("/\\", path.text[--length])) continue;
    (void)snprintf(path.text + length, LONGEST_PATH - length, "%s", length > 0 ? rest : "");
    return path;
}

static char *joined(const char *first, const char *second) {
    size_t size = strlen(first) + strlen(SEPARATOR) + strlen(second) + 1;
    char *both = malloc(size);
    if (both) (void)snprintf(both, size, "%s%s%s", first, *first && *second ? SEPARATOR : "", second);
    return both;
}

/* Sets the variable to one list followed by another. */
static bool change(const char *name, const char *first, const char *second) {
    const char *now = getenv(name);
    char *before = now ? joined(now, "") : NULL, *value = joined(first ? first : "", second);
    bool is_set = value && (before || !now) && set_variable(name, value);
    free(value);
    if (!is_set) {
        free(before);
        return false;
    }
    changed[change_count].name = name;
    changed[change_count++].before = before;
    return true;
}

/* Our folder goes last, as some loaders order the layers that the environment names by where they found
 * them. VK_ADD_LAYER_PATH would put it first, and older loaders lack it. VK_LAYER_PATH overrides all else. */
static bool add_layer_path(void) {
    const char *paths = vkp_environment("VK_LAYER_PATH");
    if (paths) return change("VK_LAYER_PATH", paths, beside_module("/vulkan/explicit_layer.d").text);
#ifdef _WIN32
    return change("VK_ADD_LAYER_PATH", getenv("VK_ADD_LAYER_PATH"),
                  beside_module("\\vulkan\\explicit_layer.d").text);
#else
    paths = vkp_environment("XDG_DATA_DIRS");
    return change("XDG_DATA_DIRS", paths ? paths : "/usr/local/share:/usr/share", beside_module("").text);
#endif
}

/* Layers from the environment come before a program's own, so validation is named here to stay in front. */
static bool enable_layers(VkpLayerUse use) {
    const char *layers = vkp_environment("VK_INSTANCE_LAYERS");
    if (use == VKP_WHEN_ASKED || (layers && strstr(layers, VKP_SIMULATION_LAYER))) return true;
    bool adds_validation =
        use == VKP_ALWAYS_WITH_VALIDATION && !(layers && strstr(layers, VKP_VALIDATION_LAYER));
    return change("VK_INSTANCE_LAYERS", layers,
                  adds_validation ? VKP_VALIDATION_LAYER SEPARATOR VKP_SIMULATION_LAYER
                                  : VKP_SIMULATION_LAYER);
}

bool vkp_simulation_begin(const char *settings, VkpLayerUse use, VkpError *error) {
    Path library = beside_module("/vulkan/" LIBRARY);
    FILE *file = fopen(library.text, "rb");
    if (file) (void)fclose(file);
    if (!file || strstr(library.text, SEPARATOR)) {
        vkp_error_set(error, VKP_UNSUPPORTED, "simulating needs vkpresent's Vulkan layer, ");
        vkp_text_add_quoted(&error->message, library.text);
        vkp_text_add(&error->message, "%s",
                     file ? ", and the loader cannot take a path with '" SEPARATOR
                            "'. Install vkpresent elsewhere"
                          : ", which is missing. It is built only with Vulkan's headers 1.3 or later");
        return false;
    }
    vkp_lock_take(&lock);
    if (change(SETTINGS, settings, "") && add_layer_path() && enable_layers(use)) return true;
    vkp_simulation_end();
    return VKP_FAIL(error, VKP_OUT_OF_HOST_MEMORY, "there is no room in the environment for the simulation");
}

void vkp_simulation_end(void) {
    while (change_count > 0) {
        change_count--;
        set_variable(changed[change_count].name, changed[change_count].before);
        free(changed[change_count].before);
    }
    vkp_lock_give(&lock);
}

VkpSimulation vkp_simulation_of(const char *settings) {
    static const char RATE[] = "\nrefresh_rate\t"; /* in thousandths of a hertz */
    const char *layers = settings ? NULL : vkp_environment("VK_INSTANCE_LAYERS");
    if (layers && strstr(layers, VKP_SIMULATION_LAYER)) settings = vkp_environment(SETTINGS);
    const char *rate = settings ? strstr(settings, RATE) : NULL;
    return (VkpSimulation){settings != NULL, settings && strstr(settings, "\nformats\t"),
                           rate ? (double)strtol(rate + strlen(RATE), NULL, 10) / 1000 : 0};
}

bool vkp_simulation_inject(VkInstance instance, VkResult fault, VkpError *error) {
    bool (*inject)(VkInstance, VkResult);
    void *symbol = vkp_find_symbol(beside_module("/vulkan/" LIBRARY).text, "vkpresent_inject");
    memcpy((void *)&inject, (const void *)&symbol, sizeof symbol);
    if (!inject || !inject(instance, VK_SUCCESS))
        return VKP_FAIL(error, VKP_UNSUPPORTED,
                        "the Vulkan loader has left out " VKP_SIMULATION_LAYER
                        "; see whether VK_LOADER_LAYERS_DISABLE is set");
    return inject(instance, fault) ||
           VKP_FAIL(error, VKP_UNSUPPORTED, "64 faults are waiting already, which is the limit");
}
