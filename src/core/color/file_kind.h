/* Telling other kinds of picture from PNG, whatever their files are named. */
#ifndef VKP_FILE_KIND_H
#define VKP_FILE_KIND_H

#include "core/base/base.h"

enum { VKP_SIGNATURE_BYTES = 16 };

/* "a JPEG" or the like for a file that starts so, or NULL. A shorter file is padded with zeros. */
const char *vkp_file_kind(const uint8_t start[VKP_SIGNATURE_BYTES]);

#endif
