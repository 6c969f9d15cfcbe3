# Windows builds of Lua, GLFW, libpng and LuaFileSystem (for busted), from the distribution's source packages.

# Named after this file's contents, so that a change here builds them again.
mingw_name=mingw-$(cksum <"${BASH_SOURCE[0]}" | cut -d ' ' -f 1)
mingw_prefix=$cache/$mingw_name
mingw=x86_64-w64-mingw32
mingw_cmake=(--toolchain "$checkout/cmake/mingw.cmake" -DCMAKE_BUILD_TYPE=Release -DCMAKE_PREFIX_PATH="$mingw_prefix")

build_lua() {
    quietly make -C lua5.4/src -j "$(nproc)" mingw CC="$mingw-gcc -std=gnu99" RANLIB="$mingw-ranlib"
    cp lua5.4/src/{lua.exe,lua54.dll} "$mingw_prefix/bin/"
    cp lua5.4/src/{lua,luaconf,lualib,lauxlib}.h "$mingw_prefix/include/"
}

# build_library FOLDER CMAKE-ARGUMENTS...
build_library() {
    configure_and_build "$1" "$1/build" "${mingw_cmake[@]}" -DCMAKE_INSTALL_PREFIX="$mingw_prefix" "${@:2}"
    quietly cmake --install "$1/build"
}

build_luafilesystem() {
    quietly "$mingw-gcc" -shared -O2 -I "$mingw_prefix/include" -o "$mingw_prefix/lib/lfs.dll" \
        lua-filesystem/src/lfs.c "$mingw_prefix/bin/lua54.dll"
}

# Windows' loader exports the same functions as Linux's, apart from those of the window system.
import_vulkan() {
    cp -r /usr/include/{vulkan,vk_video} "$mingw_prefix/include/"
    {
        printf '%s\n' "LIBRARY vulkan-1.dll" EXPORTS vkCreateWin32SurfaceKHR
        nm --dynamic --defined-only --just-symbols "$(gcc -print-file-name=libvulkan.so)" | grep '^vk'
    } >vulkan-1.def
    "$mingw-dlltool" --input-def vulkan-1.def --output-lib "$mingw_prefix/lib/libvulkan-1.dll.a"
}

build_mingw_libraries() {
    say "building Lua, GLFW, libpng and LuaFileSystem for Windows in $mingw_prefix"
    mkdir -p "$mingw_prefix"/{bin,include,lib} "$scratch/sources"
    cd "$scratch/sources" || exit
    unpack_sources lua5.4 glfw3 libpng1.6 lua-filesystem
    build_lua
    build_library glfw3 -DBUILD_SHARED_LIBS=ON -DGLFW_BUILD_{EXAMPLES,TESTS,DOCS}=OFF
    build_library libpng1.6 -DPNG_{STATIC,TESTS,EXECUTABLES}=OFF
    cp "/usr/$mingw/lib/zlib1.dll" "$mingw_prefix/bin/"
    build_luafilesystem
    import_vulkan
}
