#include "png_file.h"

#include "core/files/file.h"
#include "file_kind.h"
#include "orientation.h"
#include "png_color.h"
#include <string.h>

typedef struct {
    const char *verb, *path;
    FILE *file;
    VkpError *error;
} Job;

static bool fail(const Job *job, VkpResult code, const char *cause) {
    vkp_error_set(job->error, code, "cannot %s ", job->verb);
    vkp_text_add_quoted(&job->error->message, job->path);
    vkp_text_add(&job->error->message, ": ");
    vkp_text_add_printable(&job->error->message, cause, strlen(cause));
    return false;
}

static bool fail_with_errno(const Job *job) {
    return fail(job, VKP_IO, vkp_file_problem());
}

static void on_error(png_structp png, png_const_charp complaint) {
    const Job *job = png_get_error_ptr(png);
    if (ferror(job->file))
        fail_with_errno(job);
    else
        fail(job, VKP_PARSE, feof(job->file) ? "the file is cut short, or is not a PNG" : complaint);
    png_longjmp(png, 1);
}

/* libpng could do these itself, but on Windows it may have another C runtime than the one that owns the file.
 */
static void read_bytes(png_structp png, png_bytep bytes, size_t count) {
    if (fread(bytes, 1, count, png_get_io_ptr(png)) != count) png_error(png, "reading failed");
}

static void write_bytes(png_structp png, png_bytep bytes, size_t count) {
    if (fwrite(bytes, 1, count, png_get_io_ptr(png)) != count) png_error(png, "writing failed");
}

static void flush_nothing(png_structp png) {
    (void)png;
}

/* Returns the number of passes. */
static int ask_for_rgba(png_structp png, png_infop info, size_t channel_bytes) {
    png_set_expand(png);
    if (channel_bytes == 1) png_set_scale_16(png);
    png_set_gray_to_rgb(png);
    png_set_add_alpha(png, 0xFFFF, PNG_FILLER_AFTER);
    int passes = png_set_interlace_handling(png);
    png_read_update_info(png, info);
    return passes;
}

static bool convert_to_srgb(const Job *job, VkpPngChunks *chunks, const VkpSamples *samples,
                            VkpArena *arena) {
    VkpPngColor color = vkp_png_color(chunks);
    if (color.kind == VKP_PNG_PROFILE) {
        VkpProfileOutcome outcome = vkp_profile_apply(&chunks->profile, samples);
        if (outcome == VKP_PROFILE_APPLIED) return true;
        if (outcome == VKP_PROFILE_NEEDS_LIBRARY)
            return fail(
                job, VKP_UNSUPPORTED,
                "its ICC profile is not sRGB, and converting it needs Little CMS. Install liblcms2-2 on "
                "Debian and Ubuntu, lcms2 or little-cms2 elsewhere, or save the picture as sRGB");
        chunks->profile = (VkpProfile){0};
        color = vkp_png_color(chunks);
    }
    if (color.kind == VKP_PNG_CONVERSION) return vkp_png_convert(&color, samples, arena, job->error);
    if (color.kind == VKP_PNG_UNKNOWN) {
        fail(job, VKP_UNSUPPORTED, "its cICP chunk names colours that cannot be converted");
        vkp_text_add(&job->error->message, ": primaries %d, transfer %d, matrix %d. Save it as sRGB",
                     chunks->cicp[0], chunks->cicp[1], chunks->cicp[2]);
        return false;
    }
    for (size_t i = 0; i < samples->count * 4 && samples->channel_bytes == 2; i++)
        samples->bytes[i] = vkp_sample_byte(samples, i);
    return true;
}

static bool read_picture(const Job *job, png_structp png, png_infop info, VkpArena *arena,
                         VkpPicture *picture) {
    png_set_read_fn(png, job->file, read_bytes);
    png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
    VkpPngChunks chunks = {0};
    vkp_png_read_info(png, info, &chunks);
    VkExtent2D extent = {png_get_image_width(png, info), png_get_image_height(png, info)};
    if (extent.width > VKP_MAX_SIDE || extent.height > VKP_MAX_SIDE) {
        fail(job, VKP_UNSUPPORTED, "it is too large");
        vkp_text_add(&job->error->message, ": %ux%u, and the limit is %d a side", extent.width, extent.height,
                     VKP_MAX_SIDE);
        return false;
    }
    size_t channel_bytes =
        vkp_png_color(&chunks).kind != VKP_PNG_SRGB && png_get_bit_depth(png, info) == 16 ? 2 : 1;
    int passes = ask_for_rgba(png, info, channel_bytes);
    uint8_t *rgba = vkp_arena_array(arena, vkp_pixel_count(extent), 4 * channel_bytes);
    if (!vkp_check_memory(rgba, job->error)) return false;
    for (int pass = 0; pass < passes; pass++)
        for (size_t y = 0; y < extent.height; y++)
            png_read_row(png, rgba + y * extent.width * 4 * channel_bytes, NULL);
    vkp_png_read_end(png, info, &chunks);
    *picture = (VkpPicture){extent, rgba};
    return convert_to_srgb(job, &chunks, &(VkpSamples){rgba, vkp_pixel_count(extent), channel_bytes},
                           arena) &&
           vkp_picture_turn_upright(picture, chunks.orientation, arena, job->error);
}

static bool try_to_read(const Job *job, png_structp png, png_infop info, VkpArena *arena,
                        VkpPicture *picture) {
    if (setjmp(png_jmpbuf(png))) return false;
    return read_picture(job, png, info, arena, picture);
}

static bool is_no_other_kind(const Job *job) {
    uint8_t start[VKP_SIGNATURE_BYTES] = {0};
    const char *kind = fread(start, 1, sizeof start, job->file) > 0 ? vkp_file_kind(start) : NULL;
    if (fseek(job->file, 0, SEEK_SET) != 0) return fail_with_errno(job);
    if (!kind) return true;
    fail(job, VKP_PARSE, "it is ");
    vkp_text_add(&job->error->message, "%s, not a PNG", kind);
    return false;
}

bool vkp_png_load(const char *path, VkpArena *arena, VkpPicture *picture, VkpError *error) {
    Job job = {.verb = "load", .path = path, .file = vkp_open_to_read(path), .error = error};
    if (!job.file) return fail_with_errno(&job);
    png_structp png = png_create_read_struct(PNG_LIBPNG_VER_STRING, &job, on_error, vkp_png_note_warning);
    png_infop info = png ? png_create_info_struct(png) : NULL;
    bool loaded = vkp_check_memory(info, error) && is_no_other_kind(&job) &&
                  try_to_read(&job, png, info, arena, picture);
    png_destroy_read_struct(&png, &info, NULL);
    (void)fclose(job.file);
    return loaded;
}

static bool try_to_write(const Job *job, png_structp png, png_infop info, const VkpPicture *picture) {
    if (setjmp(png_jmpbuf(png))) return false;
    png_set_write_fn(png, job->file, write_bytes, flush_nothing);
    png_set_IHDR(png, info, picture->extent.width, picture->extent.height, 8, PNG_COLOR_TYPE_RGBA,
                 PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    png_set_sRGB(png, info, PNG_sRGB_INTENT_PERCEPTUAL);
    png_write_info(png, info);
    for (size_t y = 0; y < picture->extent.height; y++)
        png_write_row(png, picture->rgba + y * picture->extent.width * 4);
    png_write_end(png, NULL);
    return true;
}

bool vkp_png_save(const char *path, const VkpPicture *picture, VkpError *error) {
    Job job = {.verb = "save", .path = path, .error = error};
    VkpReplacement replacement;
    if (!vkp_replacement_begin(&replacement, path)) return fail_with_errno(&job);
    job.file = replacement.file;
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, &job, on_error, vkp_png_note_warning);
    png_infop info = png ? png_create_info_struct(png) : NULL;
    bool written = vkp_check_memory(info, error) && try_to_write(&job, png, info, picture);
    png_destroy_write_struct(&png, &info);
    return vkp_replacement_end(&replacement, written) || (written && fail_with_errno(&job));
}
