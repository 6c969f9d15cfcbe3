# The system packages that each job needs, by their Debian and Ubuntu names, and installing them.

build_packages=(gcc libc6-dev make cmake pkg-config lua5.4 liblua5.4-dev luarocks libvulkan-dev libglfw3-dev
    libpng-dev mesa-vulkan-drivers)
x11_packages=(xvfb openbox)
spec_packages=(g++ lua-busted lua-luv libsdl2-dev vulkan-validationlayers vulkan-tools glslang-tools liblcms2-2 libplacebo-dev
    libx11-dev libx11-xcb-dev wayland-protocols
    libxrandr-dev libwayland-dev xdotool wmctrl x11-utils x11-xserver-utils imagemagick tmux git zip unzip procps
    lua5.3 locales libedit2 x11-xkb-utils)
wayland_packages=(sway grim libdecor-0-plugin-1-cairo)
manager_packages=(xvfb openbox i3-wm mutter dbus-daemon)
swiftshader_packages=(chromium-common)
gnome_packages=(mutter dbus-daemon libgl1-mesa-dri libegl-mesa0 python3-gi)
kde_packages=(kwin-wayland xwayland dbus-daemon libgl1-mesa-dri libegl-mesa0)
debian13_packages=(debootstrap debian-archive-keyring)
windows_packages=(gcc-mingw-w64-x86-64-win32 libz-mingw-w64-dev wine wine64 xz-utils)
compiler_packages=(clang gcc-arm-linux-gnueabi libc6-dev-armel-cross)
lint_packages=(clang-format clang-tidy lua-check shellcheck)

is_installed() {
    [[ $(dpkg-query --show --showformat='${db:Status-Status}\n' "$1" 2>/dev/null) =~ (^|$'\n')installed ]]
}

apt_get() {
    with_lock "$cache/apt.lock" quietly as_root env LC_ALL=C DEBIAN_FRONTEND=noninteractive \
        apt-get --yes -o DPkg::Lock::Timeout=600 -o Acquire::Retries=3 "$@"
}

# The index of Debian's backports expires a week after it is made, so a mirror that lags behind is of no use.
update_index() {
    local said
    said=$(apt_get update 2>&1) && return
    [[ $said =~ E:\ (Release\ file\ for\ [^\ ]*backports[^\ ]*\ is\ expired[^.]*) ]] &&
        cannot_run "apt refuses the stale index of backports: ${BASH_REMATCH[1]}"
    die "$said"
}

install_packages() {
    say "installing $*"
    update_index
    apt_get install --no-install-recommends "$@"
}

need_packages() {
    if ! command -v apt-get >/dev/null; then
        say "there is no apt here: see that this system's equivalents of these packages are installed: $*"
        return
    fi
    local package missing=()
    for package; do is_installed "$package" || missing+=("$package"); done
    ((${#missing[@]} == 0)) || install_packages "${missing[@]}"
}

# Fetches source packages through private deb-src copies of the machine's apt sources, which stay as they are.
download_sources() {
    local file apt=$scratch/apt
    mkdir -p "$apt/parts" "$apt/lists/partial"
    for file in /etc/apt/sources.list /etc/apt/sources.list.d/*.{list,sources}; do
        [[ -f $file ]] || continue
        sed -e '/^deb-src /d' -e 's/^deb /deb-src /' -e 's/^Types:.*/Types: deb-src/' "$file" >"$apt/parts/${file##*/}"
    done
    local options=(-o Dir::Etc::SourceList=/dev/null -o "Dir::Etc::SourceParts=$apt/parts"
        -o "Dir::State::Lists=$apt/lists" -o "Dir::Cache=$apt" -o Acquire::Retries=3)
    quietly apt-get "${options[@]}" update
    quietly apt-get "${options[@]}" source --download-only --tar-only --only-source "$@"
}

# Unpacks each package's upstream tarball into a folder of its name.
unpack_sources() {
    local package
    download_sources "$@"
    for package; do
        mkdir "$package"
        tar --extract --strip-components=1 --directory "$package" --file "$package"_*.orig.tar.?z
    done
}
