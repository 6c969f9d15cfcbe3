#include "png_chunks.h"

#include "orientation.h"
#include <string.h>

void vkp_png_note_warning(png_structp png, png_const_charp complaint) {
    VkpPngChunks *chunks = png_get_user_chunk_ptr(png);
    if (chunks && strstr(complaint, ": CRC error"))
        memcpy(chunks->damaged, complaint, sizeof chunks->damaged);
}

static bool is_named(const png_unknown_chunk *chunk, const char name[4]) {
    return memcmp(chunk->name, name, 4) == 0;
}

static void keep(const png_unknown_chunk *chunk, const char name[4], uint8_t *place, size_t size,
                 bool *is_kept) {
    if (*is_kept || !is_named(chunk, name) || chunk->size != size) return;
    memcpy(place, chunk->data, size);
    *is_kept = true;
}

/* Gives 0 for a chunk that the pixels cannot be read without, which libpng then refuses. */
static int take_chunk(png_structp png, png_unknown_chunkp chunk) {
    VkpPngChunks *chunks = png_get_user_chunk_ptr(png);
    bool is_damaged = is_named(chunk, chunks->damaged);
    chunks->damaged[0] = '\0';
    if (is_damaged) return 1;
    if (is_named(chunk, "eXIf") && !chunks->orientation)
        chunks->orientation = vkp_exif_orientation(chunk->data, chunk->size);
    if (chunks->is_past_pixels) return 1;
    chunks->has_srgb |= is_named(chunk, "sRGB") && chunk->size == 1;
    keep(chunk, "cICP", chunks->cicp, sizeof chunks->cicp, &chunks->has_cicp);
    keep(chunk, "gAMA", chunks->gamma, sizeof chunks->gamma, &chunks->has_gamma);
    keep(chunk, "cHRM", chunks->chromaticities, sizeof chunks->chromaticities, &chunks->has_chromaticities);
    return chunk->name[0] >= 'a';
}

/* libpng is left only the profile to unpack. Given more, it drops all that a file says of its colours once it
 * dislikes a part; and compressed text can unpack to gigabytes. */
void vkp_png_read_info(png_structp png, png_infop info, VkpPngChunks *chunks) {
    png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_NEVER, NULL, -1);
    png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_AS_DEFAULT, (png_const_bytep) "iCCP", 1);
    png_set_read_user_chunk_fn(png, chunks, take_chunk);
    png_read_info(png, info);
    png_charp name;
    png_bytep bytes;
    png_uint_32 size;
    int compression;
    if (png_get_iCCP(png, info, &name, &compression, &bytes, &size))
        chunks->profile = (VkpProfile){bytes, size};
}

void vkp_png_read_end(png_structp png, png_infop info, VkpPngChunks *chunks) {
    chunks->is_past_pixels = true;
    png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_NEVER, (png_const_bytep) "iCCP\0tRNS\0PLTE", 3);
    png_read_end(png, info);
}
