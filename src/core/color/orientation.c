#include "orientation.h"

#include <string.h>

enum { TIFF_MAGIC = 42, ENTRY_BYTES = 12, ORIENTATION_TAG = 0x112, TIFF_LONG = 4 };

/* In the byte order that the data starts with, and 0 past its end. */
static uint32_t number_at(const uint8_t *bytes, size_t size, uint64_t at, uint32_t length) {
    uint32_t number = 0;
    for (uint32_t i = 0; i < length && at + length <= size; i++)
        number = number << 8 | bytes[at + (bytes[0] == 'M' ? i : length - 1 - i)];
    return number;
}

uint32_t vkp_exif_orientation(const uint8_t *bytes, size_t size) {
    static const char FROM_JPEG[] = "Exif\0"; /* some programs leave this in front */
    if (size >= sizeof FROM_JPEG && memcmp(bytes, FROM_JPEG, sizeof FROM_JPEG) == 0) {
        bytes += sizeof FROM_JPEG;
        size -= sizeof FROM_JPEG;
    }
    if (number_at(bytes, size, 2, 2) != TIFF_MAGIC) return VKP_UPRIGHT;
    uint64_t directory = number_at(bytes, size, 4, 4);
    for (uint64_t i = 0; i < number_at(bytes, size, directory, 2); i++) {
        uint64_t entry = directory + 2 + i * ENTRY_BYTES;
        if (number_at(bytes, size, entry, 2) != ORIENTATION_TAG) continue;
        uint32_t value =
            number_at(bytes, size, entry + 8, number_at(bytes, size, entry + 2, 2) == TIFF_LONG ? 4 : 2);
        return value >= 1 && value <= 8 ? value : VKP_UPRIGHT;
    }
    return VKP_UPRIGHT;
}

bool vkp_picture_turn_upright(VkpPicture *picture, uint32_t orientation, VkpArena *arena, VkpError *error) {
    if (orientation <= VKP_UPRIGHT) return true;
    /* What becomes of the stored rows and columns: they may be reversed, and then swapped. */
    bool reverses_x = orientation == 2 || orientation == 3 || orientation >= 7;
    bool reverses_y = orientation == 3 || orientation == 4 || orientation == 6 || orientation == 7;
    bool swaps = orientation >= 5;
    size_t width = picture->extent.width, height = picture->extent.height;
    uint8_t *rgba = vkp_arena_array(arena, width * height, 4);
    if (!vkp_check_memory(rgba, error)) return false;
    for (size_t y = 0; y < height; y++) {
        for (size_t x = 0; x < width; x++) {
            size_t column = reverses_x ? width - 1 - x : x, row = reverses_y ? height - 1 - y : y;
            memcpy(rgba + 4 * (swaps ? column * height + row : row * width + column),
                   picture->rgba + 4 * (y * width + x), 4);
        }
    }
    if (swaps) picture->extent = (VkExtent2D){(uint32_t)height, (uint32_t)width};
    picture->rgba = rgba;
    return true;
}
