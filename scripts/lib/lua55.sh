# Lua 5.5 from conda-forge, and what busted needs in order to run on it, from the distribution's packages.

# Named after this file's contents, so that a change here builds it again.
lua55_name=lua55-$(cksum <"${BASH_SOURCE[0]}" | cut -d ' ' -f 1)
lua55=$cache/$lua55_name

# The specs start their children as lua5.4 and ask pkg-config for lua5.4, so here that name leads to 5.5.
copy_interpreter() {
    ln -s "$conda_prefix/bin/lua" "$lua55/bin/lua5.4"
    cp "$conda_prefix"/include/{lua,luaconf,lualib,lauxlib}.h "$lua55/include/"
    cp --archive "$conda_prefix"/lib/liblua.so* "$lua55/lib/"
    printf '%s\n' "Name: Lua" "Description: Lua" "Version: 5.5" "Cflags: -I$lua55/include" "Libs: -L$lua55/lib -llua" \
        >"$lua55/lib/lua5.4.pc"
}

# A loop's variable is a constant in 5.5. Files that assign to one get a local of the same name.
copy_busted() {
    local file
    cp --recursive --dereference /usr/share/lua/5.4 "$lua55/share"
    rm -r "$lua55/share"/system* # spec/support/luasystem.c stands in for it.
    cp "$checkout/scripts/lib/wine/term.lua" "$lua55/share/"
    find "$lua55/share"/{busted,luassert,pl} -name '*.lua' | while read -r file; do
        "$conda_prefix/bin/luac" -p "$file" 2>/dev/null || sed -Ei 's/^\s*for (\w+)\b.* do$/& local \1 = \1/' "$file"
    done
}

build_lua55() {
    conda_install lua=5.5.0
    say "building busted's libraries for Lua 5.5 in $lua55"
    mkdir -p "$lua55"/{bin,include,lib} "$scratch/sources"
    copy_interpreter
    copy_busted
    cd "$scratch/sources" || exit
    unpack_sources lua-filesystem
    sed -i 's/LUA_VERSION_NUM <= 504/LUA_VERSION_NUM <= 505/' lua-filesystem/src/lfs.c
    quietly gcc -shared -fPIC -O1 -I "$lua55/include" -o "$lua55/lib/lfs.so" lua-filesystem/src/lfs.c
}

use_lua55() {
    cached "$lua55_name" build_lua55
    build_arguments+=(-DLUA_INCLUDE_DIR="$lua55/include" -DLUA_{,HOST_}LIBRARY="$lua55/lib/liblua.so")
    export PATH=$lua55/bin:$PATH PKG_CONFIG_PATH=$lua55/lib CMAKE_INCLUDE_PATH=$lua55/include
    export LUA_PATH="$lua55/share/?.lua;$lua55/share/?/init.lua;./?.lua"
    export LUA_CPATH="$lua55/lib/?.so;$checkout/build/dev-newest/spec/busted/?.so"
    unset LUA_{,C}PATH_5_{4,5}
}
