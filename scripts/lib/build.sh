# Building with CMake's presets, and pointing Lua at the result.

# configure_and_build SOURCE FOLDER CMAKE-ARGUMENTS...
configure_and_build() {
    quietly cmake -S "$1" -B "$2" "${@:3}"
    quietly cmake --build "$2" --parallel "$(getconf _NPROCESSORS_ONLN)"
}

# build_into NAME CMAKE-ARGUMENTS...: builds into build/NAME.
build_into() {
    say "building build/$1"
    with_lock "$checkout/build/$1.lock" configure_and_build "$checkout" "$checkout/build/$1" "${@:2}"
}

# Set by those who build against other libraries than the system's, so that each build keeps a folder of its own.
build_suffix='' build_arguments=()

# use_preset NAME CMAKE-ARGUMENTS...: builds it and makes it the vkpresent that Lua finds, ahead of any installed one.
use_preset() {
    build_into "$1$build_suffix" --preset "$@" "${build_arguments[@]}"
    export VKPRESENT_BUILD=$checkout/build/$1$build_suffix
    export LUA_PATH="$checkout/lua/?.lua;$checkout/lua/?/init.lua;${LUA_PATH_5_4:-${LUA_PATH:-;}}"
    export LUA_CPATH="$VKPRESENT_BUILD/lib/?.so;${LUA_CPATH_5_4:-${LUA_CPATH:-;}}"
    unset LUA_PATH_5_4 LUA_CPATH_5_4 # Lua would read these instead.
}
