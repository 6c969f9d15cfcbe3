#include "foreign_words.h"

#include <stdlib.h>
#include <string.h>

/* Lists of plain words, with a space after each. */

static const char PREFIXES[] =
    "vkformat dxgiformat mtlpixelformat wgputextureformat wgputextureusage wgpupresentmode "
    "wgpucompositealphamode sdlgputextureformat sdlgputextureusage sdlgpupresentmode "
    "sdlgpuswapchaincomposition sdlpixelformat sdlcolorspace sdlwindow sdlgl sdl glfwkey glfw gl ";

static const char THE_OPPOSITE[] = "it says the opposite";

static const struct {
    const char *ours, *theirs, *note;
} WORDS[] = {
    /* Options */
    {"present_mode", "mode vsync novsync swapinterval syncinterval verticalsync presentvsync vblank tearing ",
     "fifo is vsync, fifo_relaxed is adaptive vsync, and immediate is none"},
    {"min_image_count",
     "images imagecount numimages buffers buffercount backbuffers backbuffercount "
     "doublebuffer doublebuffering triplebuffer triplebuffering ",
     "it takes a number of images"},
    {"frames_in_flight",
     "desiredmaximumframelatency maximumframelatency maxframelatency framelatency "
     "maxframesinflight allowedframesinflight ",
     NULL},
    {"format", "imageformat surfaceformat pixelformat colorformat textureformat internalformat formats ",
     NULL},
    {"format", "srgb srgbcapable framebuffersrgb framebuffersrgbcapable gammacorrect ",
     "a format that ends in _srgb encodes colours, and one in _unorm does not"},
    {"color_space", "imagecolorspace swapchaincomposition hdr ", NULL},
    {"width", "size windowsize resolution geometry dimensions ", "give width and height"},
    {"width", "w ", NULL},
    {"height", "h ", NULL},
    {"x", "pos position windowpos ", "give x and y"},
    {"video_mode", "displaymode refreshrate fullscreenmode ", NULL},
    {"extent", "imageextent size resolution dimensions ", NULL},
    {"usage", "imageusage usageflags ", NULL},
    {"array_layers", "imagearraylayers stereo ", NULL},
    {"sharing", "imagesharingmode sharingmode ", NULL},
    {"pre_transform", "rotation orientation ", NULL},
    {"composite_alpha", "alphamode compositealphamode alpha ", NULL},
    {"title", "caption windowtitle name ", NULL},
    {"decorated", "border frame decorations titlebar ", NULL},
    {"decorated", "borderless frameless undecorated noborder ", THE_OPPOSITE},
    {"visible", "shown show ", NULL},
    {"visible", "hidden ", THE_OPPOSITE},
    {"fullscreen", "fullscreendesktop fullscreentype ", NULL},
    {"fullscreen", "windowed ", THE_OPPOSITE},
    {"resizable", "resize ", NULL},
    {"transparent", "transparentframebuffer transparency ", NULL},
    {"monitor", "display displayindex screen ", NULL},
    {"platform", "videodriver ", NULL},
    {"validation", "debug debugmode validationlayers opengldebugcontext ", NULL},
    {"gpu", "adapter physicaldevice ", NULL},
    {"type", "powerpreference devicetype ", NULL},
    {"app_name", "papplicationname applicationname ", NULL},
    {"min_api_version", "apiversion ", NULL},
    {"extensions", "ppenabledextensionnames enabledextensionnames requiredextensions ", NULL},
    {"layers", "ppenabledlayernames enabledlayernames ", NULL},
    {"features", "penabledfeatures enabledfeatures requiredfeatures ", NULL},
    {"queues", "pqueuecreateinfos queuecreateinfos ", NULL},
    {"red", "displayprimaryred ", NULL},
    {"green", "displayprimarygreen ", NULL},
    {"blue", "displayprimaryblue ", NULL},
    {"white", "whitepoint ", NULL},
    {"max_content_light_level", "maxcll ", NULL},
    {"max_frame_average_light_level", "maxfall ", NULL},

    /* Names */
    {"fifo", "vsync autovsync vsyncon ", NULL},
    {"fifo_relaxed", "adaptive adaptivevsync lateswaptearing ", NULL},
    {"immediate", "novsync autonovsync vsyncoff tearing uncapped ", NULL},
    {"mailbox", "triplebuffer triplebuffering fastsync ", NULL},
    {"srgb_nonlinear", "srgb sdr sdrlinear ", NULL},
    {"extended_srgb_linear", "scrgb srgblinear hdrextendedlinear ", NULL},
    {"hdr10_st2084", "hdr hdr10 pq bt2100pq hdr10st2048 ", NULL},
    {"display_p3_nonlinear", "displayp3 p3 ", NULL},
    {"color_attachment", "renderattachment rendertarget colortarget ", NULL},
    {"depth_stencil_attachment", "depthstenciltarget ", NULL},
    {"transfer_src", "copysrc ", NULL},
    {"transfer_dst", "copydst ", NULL},
    {"sampled", "texturebinding sampler ", NULL},
    {"storage", "storagebinding computestoragewrite computestorageread ", NULL},
    {"post_multiplied", "unpremultiplied straight ", NULL},
    {"discrete_gpu", "highperformance dedicated ", NULL},
    {"integrated_gpu", "lowpower ", NULL},
    {"cpu", "software ", NULL},
    {"win32", "windows ", NULL},
    {"cocoa", "macos ", NULL},
    {"x11", "xlib xcb xorg ", NULL},

    /* Keys, as SDL, LOVE and browsers have them */
    {"escape", "esc ", NULL},
    {"enter", "return ", NULL},
    {"space", "spacebar ", NULL},
    {"left_control", "ctrl control lctrl controlleft ", NULL},
    {"right_control", "rctrl controlright ", NULL},
    {"left_shift", "shift lshift shiftleft ", NULL},
    {"right_shift", "rshift shiftright ", NULL},
    {"left_alt", "alt lalt altleft ", NULL},
    {"right_alt", "ralt altright ", NULL},
    {"left", "arrowleft ", NULL},
    {"right", "arrowright ", NULL},
    {"up", "arrowup ", NULL},
    {"down", "arrowdown ", NULL},

    /* Formats that do not spell out their channels. SDL's packed ones are for a little-endian machine. */
    {"b8g8r8a8_srgb", "srgb ", NULL},
    {"b8g8r8a8_unorm", "argb8888 xrgb8888 bgra32 bgra ", NULL},
    {"r8g8b8a8_unorm", "abgr8888 xbgr8888 rgba32 rgba normal ", NULL},
    {"r8g8b8a8_srgb", "srgba8 srgb8alpha8 ", NULL},
    {"r8g8b8_srgb", "srgb8 ", NULL},
    {"r16g16b16a16_sfloat", "hdr rgba64float ", NULL},
    {"a2r10g10b10_unorm_pack32", "argb2101010 xrgb2101010 ", NULL},
    {"a2b10g10r10_unorm_pack32", "abgr2101010 xbgr2101010 ", NULL},
    {"r5g6b5_unorm_pack16", "rgb565 ", NULL},
};

/* Our number types, each with what other APIs write after a format's channels for it. */
static const struct {
    const char *ours, *theirs;
} NUMBER_TYPES[] = {
    {"unorm", " unorm "},          {"srgb", "srgb unormsrgb "}, {"sfloat", "f float sfloat "},
    {"ufloat", "f float ufloat "}, {"snorm", "snorm "},         {"uint", "ui uint "},
    {"sint", "i int sint "},
};

VkpWord vkp_plain_word(const char *word) {
    VkpWord plain = {{0}};
    for (size_t length = 0; *word; word++) {
        if (strchr("_-.: ", *word)) continue;
        if (length == sizeof plain.letters - 1) return (VkpWord){{0}};
        plain.letters[length++] = vkp_lower(*word);
    }
    return plain;
}

static bool lists(const char *list, const char *word) {
    for (size_t length; *list; list += length + 1) {
        length = strcspn(list, " ");
        if (length == strlen(word) && strncmp(list, word, length) == 0) return true;
    }
    return false;
}

/* Without its API's prefix or its type's name, as in SDL_WINDOW_HIDDEN and PresentMode::AutoVsync. */
static VkpWord bare_word(const char *word) {
    for (const char *at = word; *at; at++)
        if (*at == ':' || *at == '.') word = at + 1;
    VkpWord plain = vkp_plain_word(word);
    size_t length;
    for (const char *prefix = PREFIXES; *prefix; prefix += length + 1) {
        length = strcspn(prefix, " ");
        if (strncmp(plain.letters, prefix, length) == 0) return vkp_plain_word(plain.letters + length);
    }
    return plain;
}

static void add_meaning(VkpMeanings *meanings, const char *word) {
    if (meanings->count < VKP_MOST_MEANINGS) meanings->words[meanings->count++] = vkp_plain_word(word);
}

typedef struct {
    char letters[4];
    unsigned bits[4], count, total_bits;
} Channels;

/* Reads bgra8, rgb10a2 or r8g8, and returns what follows. */
static const char *read_channels(const char *word, Channels *channels) {
    for (;;) {
        size_t letters = strspn(word, "rgba"), digits = strspn(word + letters, "0123456789");
        if (letters == 0 || channels->count + letters > 4 || digits == 0 || digits > 2) return word;
        unsigned bits = (unsigned)strtoul(word + letters, NULL, 10);
        for (size_t i = 0; i < letters; i++) {
            channels->letters[channels->count] = word[i];
            channels->bits[channels->count++] = bits;
            channels->total_bits += bits;
        }
        word += letters + digits;
    }
}

static void add_format(VkpMeanings *meanings, const Channels *channels, const char *type, bool reversed) {
    VkpText name;
    vkp_text_clear(&name);
    for (unsigned i = 0; i < channels->count; i++) {
        unsigned at = reversed ? channels->count - 1 - i : i;
        vkp_text_add(&name, "%c%u", channels->letters[at], channels->bits[at]);
    }
    vkp_text_add(&name, channels->bits[0] % 8 ? "%spack%u" : "%s", type, channels->total_bits);
    add_meaning(meanings, name.data);
}

/* Vulkan lists a packed format's channels from the highest bits, and Direct3D, Metal, SDL's GPU API and wgpu
 * from the lowest. Where a word does not show its API, Vulkan's order is tried first. */
static void translate_format(const char *word, const char *bare, VkpMeanings *meanings) {
    Channels channels = {0};
    const char *type = read_channels(bare, &channels);
    bool is_packed = channels.bits[0] % 8 != 0;
    bool lowest_first =
        is_packed && (vkp_contains_ignoring_case(word, "dxgi") || vkp_contains_ignoring_case(word, "gpu"));
    for (uint32_t i = 0; i < VKP_COUNT(NUMBER_TYPES) && channels.count > 0; i++) {
        if (!lists(NUMBER_TYPES[i].theirs, type)) continue;
        meanings->are_all = true;
        add_format(meanings, &channels, NUMBER_TYPES[i].ours, lowest_first);
        if (is_packed) add_format(meanings, &channels, NUMBER_TYPES[i].ours, !lowest_first);
    }
}

void vkp_translate(const char *word, VkpMeanings *meanings) {
    VkpWord bare = bare_word(word);
    if (!*bare.letters) return;
    add_meaning(meanings, bare.letters);
    for (uint32_t i = 0; i < VKP_COUNT(WORDS); i++)
        if (lists(WORDS[i].theirs, bare.letters)) add_meaning(meanings, WORDS[i].ours);
    translate_format(word, bare.letters, meanings);
}

const char *vkp_translation_note(const char *word, const char *ours) {
    VkpWord bare = bare_word(word), plain = vkp_plain_word(ours);
    for (uint32_t i = 0; i < VKP_COUNT(WORDS); i++) {
        VkpWord translation = vkp_plain_word(WORDS[i].ours);
        if (lists(WORDS[i].theirs, bare.letters) && strcmp(translation.letters, plain.letters) == 0)
            return WORDS[i].note;
    }
    return NULL;
}
