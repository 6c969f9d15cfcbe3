#include "surface_format.h"

#include "core/color/color_space.h"

#define SRGB_SPACE VK_COLOR_SPACE_SRGB_NONLINEAR_KHR

static const VkImageUsageFlags WELCOME_USAGE =
    VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT;

/* Candidates */

static uint32_t candidate_count(const VkpSupport *support) {
    return vkp_takes_any_format(support) ? vkp_name_table(VKP_FORMATS)->count : support->pair_count;
}

/* "Any format" means any that holds colours plainly. The rest come out as VK_FORMAT_UNDEFINED. */
static VkpPair candidate(const VkpSupport *support, uint32_t index) {
    if (!vkp_takes_any_format(support)) return support->pairs[index];
    uint32_t format = vkp_name_table(VKP_FORMATS)->names[index].value;
    bool is_plain = vkp_pixel_format_of(format).number != VKP_UNUSUAL;
    return (VkpPair){is_plain ? format : VK_FORMAT_UNDEFINED, support->pairs[0].color_space};
}

static VkImageUsageFlags usage_allowed(const VkpSupport *support, uint32_t format) {
    VkImageUsageFlags allowed = support->capabilities.supportedUsageFlags;
    for (uint32_t i = 0; i < support->format_usage_count; i++)
        if (support->format_usages[i].format == format) return allowed & support->format_usages[i].usage;
    return allowed;
}

/* Ranks: lower is better */

static uint32_t space_rank(uint32_t space) {
    return space == SRGB_SPACE ? 0 : vkp_is_hdr(space) ? 2 : 1;
}

/* It looks at the formats alone, so the order in which a driver lists them makes no difference. */
static uint32_t format_rank(VkpPair pair) {
    enum { SRGB_8, UNORM_8, TEN_BIT, HALF, OTHER };
    static const uint32_t FOR_SRGB[] = {0, 1, 2, 3, 4}, FOR_WIDE[] = {2, 3, 0, 1, 4},
                          FOR_LINEAR[] = {2, 3, 1, 0, 4};
    VkpPixelFormat packing = vkp_pixel_format_of(pair.format);
    uint32_t bits = packing.bits[0], sort = OTHER;
    if (packing.number == VKP_HALF) sort = HALF;
    if (packing.number == VKP_UNORM && bits == 10) sort = TEN_BIT;
    if (packing.number == VKP_UNORM && bits == 8) sort = UNORM_8;
    if (packing.number == VKP_SRGB) sort = SRGB_8;
    bool wants_float =
        vkp_is_linear(pair.color_space) || pair.color_space == VK_COLOR_SPACE_EXTENDED_SRGB_NONLINEAR_EXT;
    const uint32_t *order = pair.color_space == SRGB_SPACE ? FOR_SRGB : wants_float ? FOR_LINEAR : FOR_WIDE;
    bool is_bgra = packing.shift[2] == 0 && packing.bits[3] > 0;
    return order[sort] * 8 + (packing.number == VKP_UNUSUAL) * 4U + (packing.bits[3] == 0) * 2U +
           (bits == 8 && !is_bgra);
}

/* Where a value stands in a preference. What was not asked for must have a name to be taken. */
static bool place_in(const VkpPreference *asked, VkpNameKind kind, uint32_t value, uint32_t *place) {
    *place = vkp_position(asked->values, asked->count, value);
    return asked->count ? *place < asked->count : vkp_name_entry(kind, value) != NULL;
}

static uint32_t paired_space(const VkpSettings *request, uint32_t place) {
    return place < request->format.count && place < request->format_spaces.count
               ? request->format_spaces.values[place]
               : VKP_UNPAIRED;
}

/* The same for formats, some of which may be asked for in one colour space. So paired, `undefined` means any
 * format, as it does in a surface's list. */
static bool place_of_format(const VkpSettings *request, VkpPair pair, uint32_t *place) {
    if (request->format.count == 0) return place_in(&request->format, VKP_FORMATS, pair.format, place);
    for (*place = 0; *place < request->format.count; ++*place) {
        uint32_t format = request->format.values[*place], space = paired_space(request, *place);
        if (space == VKP_UNPAIRED
                ? format == pair.format
                : space == pair.color_space && (format == pair.format || format == VK_FORMAT_UNDEFINED))
            return true;
    }
    return false;
}

enum { KEYS = 6 };

/* Whether the pair is what was asked for, and if so the keys that order it among the others. */
static bool rank_pair(const VkpSettings *request, VkpPair pair, uint32_t index, uint32_t keys[KEYS]) {
    if (pair.format == VK_FORMAT_UNDEFINED || !place_of_format(request, pair, &keys[0])) return false;
    bool is_named_by_pair = request->color_space.count == 0 && paired_space(request, keys[0]) != VKP_UNPAIRED;
    if (!place_in(&request->color_space, VKP_COLOR_SPACES, pair.color_space, &keys[1]) && !is_named_by_pair)
        return false;
    bool first_will_do = request->color_space.count == 0 && pair.color_space != SRGB_SPACE;
    keys[2] = space_rank(pair.color_space);
    keys[3] = first_will_do ? index : 0;
    keys[4] = format_rank(pair);
    keys[5] = pair.format;
    return true;
}

static bool comes_before(const uint32_t a[KEYS], const uint32_t b[KEYS]) {
    for (int i = 0; i < KEYS; i++)
        if (a[i] != b[i]) return a[i] < b[i];
    return false;
}

static bool best_pair(const VkpSupport *support, const VkpSettings *request, VkImageUsageFlags usage,
                      VkpPair *best) {
    struct {
        uint32_t keys[KEYS];
    } rank, best_rank = {{UINT32_MAX}};
    for (uint32_t i = 0; i < candidate_count(support); i++) {
        VkpPair pair = candidate(support, i);
        if (!rank_pair(request, pair, i, rank.keys) || !comes_before(rank.keys, best_rank.keys)) continue;
        if (usage & ~usage_allowed(support, pair.format)) continue;
        best_rank = rank;
        *best = pair;
    }
    return best_rank.keys[0] != UINT32_MAX;
}

/* Words */

static void add_name(VkpText *text, const VkpSupport *support, VkpNameKind kind, uint32_t value) {
    vkp_text_add_names(text, kind, &value, 1, support->new_names);
}

static void add_usages(VkpText *text, const VkpSupport *support, VkImageUsageFlags usage) {
    uint32_t bits[32];
    vkp_text_add_names(text, VKP_USAGES, bits, vkp_split_flags(usage, bits), support->new_names);
}

static void add_formats_in(VkpText *text, const VkpSupport *support, uint32_t space) {
    const char *separator = "";
    for (const VkpPair *pair = support->pairs; pair < support->pairs + support->pair_count; pair++) {
        if (pair->color_space != space) continue;
        vkp_text_add(text, "%s%s", separator, vkp_takes_any_format(support) ? "any format" : "");
        if (!vkp_takes_any_format(support)) add_name(text, support, VKP_FORMATS, pair->format);
        separator = ", ";
    }
}

static bool is_first_in_its_space(const VkpSupport *support, uint32_t index) {
    for (uint32_t i = 0; i < index; i++)
        if (support->pairs[i].color_space == support->pairs[index].color_space) return false;
    return true;
}

static void add_spaces(VkpText *text, const VkpSupport *support, bool with_formats) {
    if (support->pair_count == 0) vkp_text_add(text, " nothing");
    for (uint32_t i = 0; i < support->pair_count; i++) {
        if (!is_first_in_its_space(support, i)) continue;
        vkp_text_add(text, "%s", with_formats ? "\n  in " : i > 0 ? ", " : " ");
        add_name(text, support, VKP_COLOR_SPACES, support->pairs[i].color_space);
        if (!with_formats) continue;
        vkp_text_add(text, ": ");
        add_formats_in(text, support, support->pairs[i].color_space);
    }
}

static void add_format_wish(VkpText *text, const VkpSupport *support, const VkpSettings *request) {
    vkp_text_add(text, "%s", request->format.count ? "format " : "any format");
    for (uint32_t i = 0; i < request->format.count; i++) {
        vkp_text_add(text, "%s", i > 0 ? ", " : "");
        add_name(text, support, VKP_FORMATS, request->format.values[i]);
        if (paired_space(request, i) == VKP_UNPAIRED) continue;
        vkp_text_add(text, " in ");
        add_name(text, support, VKP_COLOR_SPACES, paired_space(request, i));
    }
}

static void add_space_wish(VkpText *text, const VkpSupport *support, const VkpSettings *request) {
    const VkpPreference *asked = &request->color_space;
    if (asked->count == 0 && paired_space(request, 0) != VKP_UNPAIRED) return;
    vkp_text_add(text, "%s", asked->count ? " with color_space " : " with any color_space");
    if (asked->count)
        vkp_text_add_names(text, VKP_COLOR_SPACES, asked->values, asked->count, support->new_names);
}

static bool refuse_usage(const VkpSupport *support, VkImageUsageFlags usage, const VkpPair *pair,
                         VkpError *error) {
    VkImageUsageFlags allowed =
        pair ? usage_allowed(support, pair->format) : support->capabilities.supportedUsageFlags;
    vkp_error_set(error, VKP_UNSUPPORTED, "usage ");
    add_usages(&error->message, support, usage & ~allowed);
    vkp_text_add(&error->message, " is not offered: %s", pair ? "the format " : "the surface");
    if (pair) add_name(&error->message, support, VKP_FORMATS, pair->format);
    vkp_text_add(&error->message, " allows ");
    add_usages(&error->message, support, allowed);
    vkp_text_add(&error->message, ". Ask for less%s", pair ? ", or for another format" : "");
    return false;
}

static bool refuse_pair(const VkpSupport *support, const VkpSettings *request, const char *option,
                        VkpError *error) {
    vkp_error_set(error, VKP_UNSUPPORTED, "no %s fits: asked for ", option);
    add_format_wish(&error->message, support, request);
    add_space_wish(&error->message, support, request);
    vkp_text_add(&error->message, ", but the surface offers");
    add_spaces(&error->message, support, true);
    vkp_text_add(&error->message, "\nName a pair that is offered, or list several in order of preference");
    return false;
}

static const char *format_reason(const VkpSettings *request, VkpPair pair, bool narrowed) {
    if (request->format.count == 1) return "";
    if (narrowed) return ", the best that allows the usage";
    if (request->format.count > 1) return ", the first of those that is offered";
    if (pair.format == VK_FORMAT_B8G8R8A8_SRGB && pair.color_space == SRGB_SPACE) return ", the default";
    if (pair.color_space == SRGB_SPACE) return ", the nearest to the default, b8g8r8a8_srgb";
    return request->color_space.count ? ", the best for that colour space" : ", the first on offer";
}

static const char *space_reason(const VkpSettings *request, VkpPair pair) {
    if (request->color_space.count > 0)
        return request->color_space.count > 1 ? ", the first of those that fits" : "";
    return pair.color_space == SRGB_SPACE ? ", the default" : ", as srgb_nonlinear does not fit";
}

static void explain_pair(const VkpSupport *support, const VkpSettings *request, VkpPair pair, bool narrowed,
                         VkpWhy *why) {
    vkp_why_begin(&why->format, VKP_FORMATS, &request->format, support);
    vkp_text_add(&why->format, "the surface offers ");
    add_formats_in(&why->format, support, pair.color_space);
    vkp_text_add(&why->format, " in this colour space; took ");
    add_name(&why->format, support, VKP_FORMATS, pair.format);
    vkp_text_add(&why->format, "%s", format_reason(request, pair, narrowed));

    uint32_t place;
    bool is_paired = place_of_format(request, pair, &place) && paired_space(request, place) != VKP_UNPAIRED;
    vkp_why_begin(&why->color_space, VKP_COLOR_SPACES, &request->color_space, support);
    if (is_paired) {
        vkp_text_clear(&why->color_space);
        vkp_text_add(&why->color_space, "asked for with the format; ");
    }
    vkp_text_add(&why->color_space, "the surface offers");
    add_spaces(&why->color_space, support, false);
    vkp_text_add(&why->color_space, "; took ");
    add_name(&why->color_space, support, VKP_COLOR_SPACES, pair.color_space);
    vkp_text_add(&why->color_space, "%s", is_paired ? "" : space_reason(request, pair));
    if (!vkp_can_convert_to(pair.color_space))
        vkp_text_add(&why->color_space, "; colours cannot be converted to it, so drawing needs raw_color");
}

static void explain_usage(const VkpSupport *support, const VkpSettings *request, VkImageUsageFlags allowed,
                          VkpText *why) {
    vkp_text_clear(why);
    vkp_text_add(why, "%s", request->usage ? "asked for " : "not asked for");
    if (request->usage) add_usages(why, support, request->usage);
    vkp_text_add(why, "; the surface %s ", support->format_usage_count > 0 ? "and format allow" : "allows");
    add_usages(why, support, allowed);
    if (support->format_usage_count == 0) vkp_text_add(why, " (the format may allow less)");
    vkp_text_add(why, "; took %s",
                 request->usage ? "just that"
                                : "color_attachment, and those transfers that read() and blit() can use");
}

/* Steps */

/* Whether some pair has a format, or a colour space, of those asked for. */
static bool offers_any(const VkpSupport *support, const VkpPreference *asked, VkpNameKind kind) {
    for (uint32_t i = 0; i < candidate_count(support) && asked->count > 0; i++) {
        VkpPair pair = candidate(support, i);
        if (pair.format == VK_FORMAT_UNDEFINED) continue;
        uint32_t value = kind == VKP_FORMATS ? pair.format : pair.color_space;
        if (vkp_includes(asked->values, asked->count, value)) return true;
    }
    return asked->count == 0;
}

bool vkp_check_color_space(const VkpNegotiation *negotiation) {
    return offers_any(negotiation->support, &negotiation->request->color_space, VKP_COLOR_SPACES) ||
           refuse_pair(negotiation->support, negotiation->request, "color_space", negotiation->error);
}

bool vkp_check_format(const VkpNegotiation *negotiation) {
    const VkpSupport *support = negotiation->support;
    const VkpSettings *request = negotiation->request;
    VkpPair pair;
    if (offers_any(support, &request->color_space, VKP_COLOR_SPACES))
        return best_pair(support, request, 0, &pair) ||
               refuse_pair(support, request, "format", negotiation->error);
    if (offers_any(support, &request->format, VKP_FORMATS)) return true;
    vkp_error_set(negotiation->error, VKP_UNSUPPORTED,
                  "no format fits: the surface has no colour space with ");
    add_format_wish(&negotiation->error->message, support, request);
    return false;
}

static VkImageUsageFlags usage_demanded(const VkpSettings *request) {
    return request->usage ? request->usage : VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT;
}

bool vkp_check_usage(const VkpNegotiation *negotiation) {
    VkImageUsageFlags usage = usage_demanded(negotiation->request);
    return !(usage & ~negotiation->limits->supportedUsageFlags) ||
           refuse_usage(negotiation->support, usage, NULL, negotiation->error);
}

bool vkp_choose_surface_format(const VkpNegotiation *negotiation) {
    const VkpSupport *support = negotiation->support;
    const VkpSettings *request = negotiation->request;
    VkpConfig *config = negotiation->config;
    VkImageUsageFlags usage = usage_demanded(request) & negotiation->limits->supportedUsageFlags;
    VkpPair favourite, pair;
    config->format = VK_FORMAT_UNDEFINED;
    if (!best_pair(support, request, 0, &favourite)) return true;
    if (!best_pair(support, request, usage, &pair))
        return refuse_usage(support, usage, &favourite, negotiation->error);

    VkImageUsageFlags allowed = usage_allowed(support, pair.format);
    config->format = pair.format;
    config->color_space = pair.color_space;
    config->usage = request->usage ? usage : usage | (allowed & WELCOME_USAGE);
    explain_pair(support, request, pair, pair.format != favourite.format, negotiation->why);
    explain_usage(support, request, allowed, &negotiation->why->usage);
    return true;
}
