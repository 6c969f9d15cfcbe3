/* Facts about handles, in one list: there are never many. */
#include "test_layer.h"

static Note *notes;

Note *note_find(Topic topic, uint64_t handle) {
    Note *note = notes;
    while (note && (note->topic != topic || note->handle != handle)) note = note->next;
    return note;
}

Note *note_add(Topic topic, uint64_t handle) {
    note_remove(topic, handle);
    Note *note = allocate(1, sizeof *note);
    *note = (Note){.next = notes, .topic = topic, .handle = handle};
    notes = note;
    return note;
}

static bool alike(const Note *note, const Note *like, bool same_index) {
    if (note->topic != like->topic || (same_index && note->index != like->index)) return false;
    return (like->handle && note->handle == like->handle) || (like->owner && note->owner == like->owner) ||
           (like->fence && note->fence == like->fence) || (like->device && note->device == like->device);
}

void note_remove_like(const Note *like, bool same_index) {
    for (Note **link = &notes; *link;) {
        Note *note = *link;
        if (alike(note, like, same_index)) {
            *link = note->next;
            free(note);
        } else {
            link = &note->next;
        }
    }
}

void note_remove(Topic topic, uint64_t handle) {
    note_remove_like(&(Note){.topic = topic, .handle = handle}, false);
}
