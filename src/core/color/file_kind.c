#include "file_kind.h"

#include <string.h>

#define SIGNATURE(at, bytes, kind)                                                                           \
    { at, sizeof(bytes) - 1, bytes, kind }

static const struct {
    size_t at, length;
    const char *bytes, *kind;
} SIGNATURES[] = {
    SIGNATURE(0, "\xFF\xD8\xFF", "a JPEG"),
    SIGNATURE(0, "\xFF\x0A", "a JPEG XL"),
    SIGNATURE(4, "JXL ", "a JPEG XL"),
    SIGNATURE(0, "GIF8", "a GIF"),
    SIGNATURE(8, "WEBP", "a WebP"),
    SIGNATURE(4, "ftypavi", "an AVIF"),
    SIGNATURE(4, "ftyphei", "a HEIF"),
    SIGNATURE(4, "ftypmif1", "a HEIF"),
    SIGNATURE(0, "II*\0", "a TIFF"),
    SIGNATURE(0, "MM\0*", "a TIFF"),
    SIGNATURE(0, "BM", "a BMP"),
    SIGNATURE(0, "8BPS", "a Photoshop file"),
    SIGNATURE(0, "v/1\x01", "an OpenEXR file"),
    SIGNATURE(0, "DDS ", "a DDS file"),
    SIGNATURE(1, "KTX ", "a KTX file"),
    SIGNATURE(0, "P6\n", "a PPM"),
    SIGNATURE(0, "%PDF", "a PDF"),
    SIGNATURE(0, "<svg", "an SVG"),
    SIGNATURE(0, "<?xml", "an SVG or other XML"),
    SIGNATURE(0, "<!DOCTYPE html", "a web page"),
    SIGNATURE(0, "<!doctype html", "a web page"),
    SIGNATURE(0, "version https://", "a Git LFS pointer"),
};

const char *vkp_file_kind(const uint8_t start[VKP_SIGNATURE_BYTES]) {
    for (uint32_t i = 0; i < VKP_COUNT(SIGNATURES); i++)
        if (memcmp(start + SIGNATURES[i].at, SIGNATURES[i].bytes, SIGNATURES[i].length) == 0)
            return SIGNATURES[i].kind;
    return NULL;
}
