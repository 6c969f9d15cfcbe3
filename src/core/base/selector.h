/* Naming a selector in a message. */
#ifndef VKP_SELECTOR_H
#define VKP_SELECTOR_H

#include "text.h"

/* The number or the name, without the fallbacks. */
static inline void vkp_text_add_selector(VkpText *text, const VkpSelector *selector) {
    if (selector->has_index)
        vkp_text_add(text, "number %u", selector->index);
    else if (*selector->name)
        vkp_text_add_quoted(text, selector->name);
    else
        vkp_text_add(text, "any");
}

#endif
