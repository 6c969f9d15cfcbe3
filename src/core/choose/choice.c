#include "choice.h"

void vkp_why_begin(VkpText *why, VkpNameKind kind, const VkpPreference *asked, const VkpSupport *support) {
    vkp_text_clear(why);
    vkp_text_add(why, "%s", asked->count ? "asked for " : "not asked for");
    if (asked->count) vkp_text_add_names(why, kind, asked->values, asked->count, support->new_names);
    vkp_text_add(why, "%s; ", asked->count > 1 ? " (in that order)" : "");
}

bool vkp_first_offered(const VkpChoice *choice, const uint32_t *wishes, uint32_t count, bool by_default,
                       uint32_t *taken) {
    for (uint32_t i = 0; i < count; i++) {
        *taken = wishes[i];
        if (choice->is_barred && choice->is_barred(*taken)) continue;
        if (by_default && !vkp_name_entry(choice->kind, *taken)) continue;
        if (vkp_includes(choice->offered, choice->offered_count, *taken)) return true;
    }
    return false;
}

static const char *pick(const VkpChoice *choice, uint32_t *taken) {
    const VkpPreference *asked = choice->asked;
    if (asked->count > 0) {
        if (!vkp_first_offered(choice, asked->values, asked->count, false, taken)) return NULL;
        return asked->count > 1 ? ", the first of those that is offered" : "";
    }
    if (vkp_first_offered(choice, choice->defaults, choice->default_count, true, taken))
        return choice->default_reason;
    bool found = vkp_first_offered(choice, choice->offered, choice->offered_count, true, taken);
    return found ? ", the first on offer, as the default is missing" : NULL;
}

bool vkp_choose(const VkpNegotiation *negotiation, const VkpChoice *choice, uint32_t *taken, VkpText *why) {
    const VkpNewNames *new_names = negotiation->support->new_names;
    vkp_why_begin(why, choice->kind, choice->asked, negotiation->support);
    vkp_text_add(why, "the surface offers ");
    vkp_text_add_names(why, choice->kind, choice->offered, choice->offered_count, new_names);
    const char *reason = pick(choice, taken);
    if (!reason)
        return VKP_FAIL(negotiation->error, VKP_UNSUPPORTED,
                        "no %s fits: %s. Name one that is offered, or list several in order of preference",
                        choice->option, why->data);
    vkp_text_add(why, "; took ");
    vkp_text_add_names(why, choice->kind, taken, 1, new_names);
    vkp_text_add(why, "%s", reason);
    return true;
}
