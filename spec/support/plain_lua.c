// usage: plain_lua FILE [LIBRARY]
// A Lua interpreter that is not linked to readline. Given only a file it runs that, as an embedding program
// would. Given a library too it goes on as Lua 5.5 from its own makefile does with -i: it loads the library
// privately for a prompt, and manages without it.
#include <dlfcn.h>
#include <lauxlib.h>
#include <lualib.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static char *read_plain_line(const char *prompt) {
    char line[1024];
    (void)fputs(prompt, stderr);
    return fgets(line, sizeof line, stdin) ? strdup(line) : NULL;
}

static int run_prompt(lua_State *state) {
    char *(*read_line)(const char *) = read_plain_line;
    void *library = dlopen(lua_tostring(state, 1), RTLD_NOW | RTLD_LOCAL);
    if (library) {
        *(const char **)dlsym(library, "rl_readline_name") = "lua";
        *(void **)&read_line = dlsym(library, "readline");
    }
    for (char *line; (line = read_line("> ")); free(line))
        if (luaL_loadbuffer(state, line, strlen(line), "=stdin") || lua_pcall(state, 0, 0, 0)) abort();
    return 0;
}

int main(int argc, char **argv) {
    lua_State *state = argc >= 2 ? luaL_newstate() : NULL;
    if (!state) return 2;
    luaL_openlibs(state);
    int failed = (argc > 2 && luaL_dostring(state, "arg = { [-1] = '-i' }")) || luaL_dofile(state, argv[1]);
    if (failed) (void)fprintf(stderr, "%s\n", lua_tostring(state, -1));
    if (!failed && argc > 2) {
        lua_pushcfunction(state, run_prompt);
        lua_pushstring(state, argv[2]);
        lua_call(state, 1, 0);
    }
    lua_close(state);
    return failed;
}
