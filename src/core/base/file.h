/* Reading and replacing files. Their names are UTF-8 everywhere. */
#ifndef VKP_FILE_H
#define VKP_FILE_H

#include "base.h"
#include <stdio.h>

/* The file functions set errno on failure. They refuse all but regular files, since a pipe can block. */
FILE *vkp_open_to_read(const char *path);

/* A file that is written beside its target, and takes the target's place only when it is whole. */
typedef struct {
    FILE *file;
    char *target, *draft;
} VkpReplacement;

bool vkp_replacement_begin(VkpReplacement *replacement, const char *path);

/* Puts the draft in place if `whole`, and otherwise removes it. True if the target was replaced. */
bool vkp_replacement_end(VkpReplacement *replacement, bool whole);

#endif
