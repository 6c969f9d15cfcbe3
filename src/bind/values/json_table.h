/* From JSON to tables. */
#ifndef BIND_JSON_TABLE_H
#define BIND_JSON_TABLE_H

#include "bind/runtime/lua_api.h"

/* read_json(text, shape) gives the value, or nil, message, "parse". A shape of true takes all of a value. Of
 * an object, a table takes the members that it has a shape for, and a string the one member of that name in
 * the object's place. A shape applies to each item of an array. Null is nil, but false in an array, which so
 * keeps its length. */
int bind_read_json(lua_State *L);

#endif
