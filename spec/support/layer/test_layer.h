/* What the files of the test layer share.
 *
 *   program -> watch half -> validation -> fake half -> driver
 *
 * The fake half is src/layer/, with the fakes that only specs need, steered by the spec and not by a report.
 * The watch half logs calls and injects results. It sits above validation because validation asks the driver
 * questions of its own, which must neither be logged nor use up a fault, and because it wraps handles.
 */
#ifndef TEST_LAYER_H
#define TEST_LAYER_H

#include "layer/host.h"

/* fake_features.c */

/* The flags in a structure of core features, else NULL. `first` numbers the first flag for the Lua side. */
VkBool32 *feature_flags(const void *structure, uint32_t *count, int64_t *first);

/* fake_half.c */

/* The shared layer's own version of a function that the test layer hooks as well. */
#define SHARED(name) ((PFN_##name)find_hook(FAKE_HOOKS, #name))

void fake_next_swapchain_result(VkResult result);

extern const Hook MORE_GPUS[], MORE_FEATURES[], MORE_MEMORY[], MORE_DISPLAY[];

/* simulated_clock.c. The clock is only vkpresent's: the driver keeps the real one. It moves when the main
 * thread sleeps or waits, so a spec takes the same course on a machine of any speed. */

void clock_follow_settings(void);
bool clock_is_simulated(void);
void clock_set(int64_t time);
/* Makes this thread's next reading so much later, for a wait that ran out while the clock stood still. */
void clock_skew_once(int64_t nanoseconds);

/* fake_display.c */

/* With no other swapchain left, the simulated GPU starts idle. */
void display_begin_swapchain(void);
/* After an error that ends a swapchain nobody waits for its frames, so the clock must not stand still for
 * them. The next present undoes this. */
void display_stop_awaiting(void);
/* Whether vkpresent's thread has noted the end of a wait is known only by its reading the clock. */
void display_note_clock_read(void);

/* notes.c: facts about handles */

typedef enum {
    LOST_SURFACE,
    REPORTED_EXTENT,
    SWAPCHAIN_SURFACE,
    STALE_SWAPCHAIN,
    PRESENTING_SEMAPHORE,
    RELEASED_SEMAPHORE,
    PRESENT_FENCE,
    QUEUE_FAMILY,
    FAKE_MEMORY,
} Topic;

typedef struct Note {
    struct Note *next;
    Topic topic;
    uint64_t handle, owner, fence;
    uint32_t index;
    VkExtent2D extent;
    const void *device;
    void *data;
} Note;

Note *note_add(Topic topic, uint64_t handle);
Note *note_find(Topic topic, uint64_t handle);
void note_remove(Topic topic, uint64_t handle);
/* Removes the topic's notes that agree with `like` in its owner (and index, if asked), fence or device. */
void note_remove_like(const Note *like, bool same_index);

/* commands.c: what the spec has asked for */

extern Settings spec_settings;
#define ANY_GPU ((Gpu){.index = -1, .settings = &spec_settings})

void read_commands(void);
void obey(const char *command);

/* faults.c */

void add_fault(const Setting *command);
void add_delayed_command(const char *function, int64_t skip, const char *command);
void clear_faults(void);
bool fault_aims_at(const char *function, uint64_t surface);
/* Counts this call, and gives the result to inject or VK_SUCCESS. `filling`: an enumeration's second call. */
VkResult take_fault(const char *function, uint64_t surface, bool filling);

/* record.c: a line of the log is a Lua table constructor */

typedef struct {
    char text[8192];
    size_t length;
} Record;

const char *channel_path(const char *suffix, char *path, size_t size);
void record_begin(Record *record, const char *name);
__attribute__((format(printf, 2, 3))) void record_add(Record *record, const char *format, ...);
void record_handle(Record *record, const char *key, uint64_t handle);
void record_handles(Record *record, const char *key, const void *handles, uint32_t count);
void record_string(Record *record, const char *key, const char *text);
void record_strings(Record *record, const char *key, const char *const *texts, uint32_t count);
void record_numbers(Record *record, const char *key, const void *numbers32, uint32_t count);
void record_life(Record *record, const char *event, const char *type, uint64_t handle);
void record_end(Record *record);
void report(const char *id, const char *text);

#endif
