/* Listing, reading and replacing files. Their names are UTF-8 everywhere. */
#ifndef VKP_FILE_H
#define VKP_FILE_H

#include "core/base/arena.h"
#include <stdio.h>

/* The file functions set errno on failure. They refuse all but regular files, since a pipe can block. */
FILE *vkp_open_to_read(const char *path);

/* What errno means after one of them has failed. */
const char *vkp_file_problem(void);

/* Reads up to `*length` bytes, and sets that to how many there were. NULL on failure. */
char *vkp_read_file(const char *path, VkpArena *arena, size_t *length);

typedef struct VkpFolderEntry {
    struct VkpFolderEntry *next;
    const char *name;
    bool is_folder; /* false for a link to one, so that a walk cannot go round in a circle */
} VkpFolderEntry;

bool vkp_is_folder(const char *path);

/* Leaves out names that start with a dot. The arena may be left exhausted. */
bool vkp_list_folder(const char *path, VkpArena *arena, VkpFolderEntry **entries);

/* A file that is written beside its target, and takes the target's place only when it is whole. */
typedef struct {
    FILE *file;
    char *target, *draft;
} VkpReplacement;

bool vkp_replacement_begin(VkpReplacement *replacement, const char *path);

/* Puts the draft in place if `whole`, and otherwise removes it. True if the target was replaced. */
bool vkp_replacement_end(VkpReplacement *replacement, bool whole);

#endif
