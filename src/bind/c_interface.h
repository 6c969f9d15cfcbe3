/* The functions behind vkpresent.h. */
#ifndef BIND_C_INTERFACE_H
#define BIND_C_INTERFACE_H

#include "bind/runtime/lua_api.h"

/* Puts their table in the registry. */
void bind_offer_c_interface(lua_State *L);

#endif
