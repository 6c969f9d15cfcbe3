/* What the steps of a negotiation share: taking one of the values on offer, and saying why. */
#ifndef VKP_CHOICE_H
#define VKP_CHOICE_H

#include "settings.h"

typedef struct {
    const VkpSupport *support;
    const VkSurfaceCapabilitiesKHR *limits;
    const VkpSettings *request;
    VkpWindowFacts window;
    VkpConfig *config;
    VkpWhy *why;
    VkpError *error;
} VkpNegotiation;

/* A setting that takes one of the values on offer. */
typedef struct {
    const char *option;
    VkpNameKind kind;
    const VkpPreference *asked;
    const uint32_t *offered, *defaults;
    uint32_t offered_count, default_count;
    const char *default_reason;
    bool (*is_barred)(uint32_t value);
} VkpChoice;

/* Starts a reason: "asked for a, b (in that order); ", or "not asked for; ". */
void vkp_why_begin(VkpText *why, VkpNameKind kind, const VkpPreference *asked, const VkpSupport *support);

/* The first of the wishes that is on offer. A default must also have a name. */
bool vkp_first_offered(const VkpChoice *choice, const uint32_t *wishes, uint32_t count, bool by_default,
                       uint32_t *taken);

bool vkp_choose(const VkpNegotiation *negotiation, const VkpChoice *choice, uint32_t *taken, VkpText *why);

#endif
