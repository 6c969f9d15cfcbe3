# KDE's compositor with a display that exists only in time, and an X server on top of it. For the backports root.

# Debian gives kwin_wayland a capability, and a process that lacks it may not start such a file. A copy has none.
exec_kwin() {
    cp "$(command -v kwin_wayland)" "$scratch/"
    XDG_CONFIG_HOME=$scratch XDG_CACHE_HOME=$scratch \
        exec "$scratch/kwin_wayland" --virtual --no-lockscreen --width 1280 --height 720 --socket wayland-0
}

start_kwin() {
    need_packages "${kde_packages[@]}"
    export XDG_RUNTIME_DIR=$scratch
    unset DISPLAY WAYLAND_DISPLAY
    start_bus
    start_service KWin socket_is_ready exec_kwin
    export WAYLAND_DISPLAY=wayland-0 XDG_SESSION_TYPE=wayland
}

exec_xwayland() {
    exec Xwayland -displayfd 3 -geometry 800x600 -nolisten tcp -noreset 3>"$scratch/display"
}

# Leaves DISPLAY unset, so that programs go on taking Wayland.
start_xwayland() {
    start_service Xwayland xvfb_is_ready exec_xwayland
    VKPRESENT_SPEC_XWAYLAND=:$(<"$scratch/display")
    export VKPRESENT_SPEC_XWAYLAND
}
