# Building the module for Windows with MinGW, and running it under Wine.

source "$checkout/scripts/lib/mingw.sh"

lacking_headers=$checkout/build/msvc-lacks

hide_what_msvc_lacks() {
    local header
    mkdir -p "$lacking_headers/sys"
    for header in {dirent,libgen,pthread,sched,semaphore,stdatomic,strings,threads,unistd,sys/time}.h; do
        echo "#error MSVC has no $header" >"$lacking_headers/$header"
    done
}

build_for_windows() {
    need_packages "${windows_packages[@]}"
    cached "$mingw_name" build_mingw_libraries
    local lua=(-DLUA_INCLUDE_DIR="$mingw_prefix/include" -DLUA_LIBRARY="$mingw_prefix/bin/lua54.dll")
    hide_what_msvc_lacks
    # MinGW's own isnan and isinf set off the float warning.
    build_into windows "${mingw_cmake[@]}" "${lua[@]}" -DVKPRESENT_STRICT=ON \
        -DCMAKE_C_FLAGS="-Wno-float-conversion -I '$lacking_headers' -include '$checkout/scripts/lib/msvc_lacks.h'"
    quietly "$mingw-gcc" -shared -Wall -Wextra -Werror -I "$mingw_prefix/include" "$checkout/spec/support/win32_tricks.c" \
        "$mingw_prefix/bin/lua54.dll" -o "$checkout/build/windows/lib/win32_tricks.dll"
    configure_and_build "$checkout/examples/triangle" "$checkout/build/windows/triangle" "${mingw_cmake[@]}" "${lua[@]}"
}

stop_wine() {
    wineserver --kill
    wineserver --wait
}

# Makes a Wine prefix of this run's own, and sets windows_lua to the command that runs lua.exe in it.
start_wine() {
    export WINEPREFIX=$scratch/wine WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml=;winemenubuilder.exe=d'
    export LC_ALL=C.UTF-8 # Wine names Linux's files in the locale's encoding.
    export TMPDIR=$scratch/tmp # The server is found through it.
    mkdir -p "$WINEPREFIX" "$TMPDIR"
    at_exit stop_wine
    quietly wineboot --init
    export LUA_PATH="$checkout/scripts/lib/wine/?.lua;$LUA_PATH;/usr/share/lua/5.4/?.lua;/usr/share/lua/5.4/?/init.lua"
    local build=$checkout/build/windows
    export LUA_CPATH="$build/lib/?.dll;$build/triangle/lib/?.dll;$mingw_prefix/lib/?.dll"
    windows_lua=(wine "$mingw_prefix/bin/lua.exe")
}
