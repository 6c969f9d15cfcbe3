# A headless Wayland compositor of this run's own, and a GLFW that can talk to it.
# It is sway, because GLFW 3.4 needs a seat and headless weston has none.

socket_is_ready() {
    [[ -S $XDG_RUNTIME_DIR/wayland-0 ]]
}

bus_is_ready() {
    [[ -S $XDG_RUNTIME_DIR/bus ]]
}

start_bus() {
    export DBUS_SESSION_BUS_ADDRESS=unix:path=$XDG_RUNTIME_DIR/bus
    start_service dbus bus_is_ready dbus-daemon --session --nofork --address "$DBUS_SESSION_BUS_ADDRESS"
}

sway_is_ready() {
    SWAYSOCK=$(compgen -G "$XDG_RUNTIME_DIR/sway-ipc.*.sock") && swaymsg -s "$SWAYSOCK" -t get_outputs &>/dev/null
}

exec_sway() {
    local unprivileged=()
    if ((EUID == 0)); then # sway refuses to run as root.
        chmod a+x "$scratch"
        chown -R nobody "$XDG_RUNTIME_DIR"
        unprivileged=(setpriv --reuid=nobody --regid=nogroup --clear-groups)
    fi
    WLR_BACKENDS=headless WLR_RENDERER=pixman WLR_LIBINPUT_NO_DEVICES=1 \
        exec "${unprivileged[@]}" sway --config "$XDG_RUNTIME_DIR/config"
}

has_glfw_34() {
    pkg-config --atleast-version=3.4 glfw3
}

unpack_wayland_glfw() {
    apt_get update
    cd "$1" || exit
    quietly apt-get download libglfw3-wayland
    dpkg --extract libglfw3-wayland_*.deb .
}

# GLFW 3.3 is built for X11 or for Wayland, and the two packages cannot be installed together.
use_wayland_glfw() {
    cached glfw-wayland unpack_wayland_glfw
    LD_LIBRARY_PATH=$cache/glfw-wayland/usr/lib/$(gcc -print-multiarch)${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}
    export LD_LIBRARY_PATH
}

start_wayland() {
    need_packages "${wayland_packages[@]}"
    has_glfw_34 || use_wayland_glfw
    unset DISPLAY WAYLAND_DISPLAY SWAYSOCK
    export XDG_RUNTIME_DIR=$scratch/runtime XDG_SESSION_TYPE=wayland
    mkdir -m 700 "$XDG_RUNTIME_DIR"
    cp "$checkout/scripts/lib/sway.conf" "$XDG_RUNTIME_DIR/config"
    start_service sway sway_is_ready exec_sway
    export SWAYSOCK WAYLAND_DISPLAY=wayland-1
}

weston_is_ready() {
    grep -q launching "$scratch/weston.log" # its shell, which comes after the socket
}

start_weston() {
    need_packages weston
    use_wayland_glfw
    unset DISPLAY
    export XDG_RUNTIME_DIR=$scratch XDG_SESSION_TYPE=wayland WAYLAND_DISPLAY=weston
    start_service weston weston_is_ready weston --backend=headless-backend.so --use-pixman --socket=weston --no-config \
        --idle-time=0 # or it stops drawing after five minutes
}
