# GNOME's compositor, nested on an X server of this run's own, where a screenshot shows what it made of a window.

mutter_is_ready() {
    socket_is_ready && xwininfo -root -children | grep -q " $screen_size+"
}

# With no animation and a fixed place for new windows, a screenshot can find them.
configure_mutter() {
    export GSETTINGS_BACKEND=keyfile XDG_CONFIG_HOME=$scratch/config
    mkdir -p "$XDG_CONFIG_HOME/glib-2.0/settings"
    cp "$checkout/scripts/lib/mutter.ini" "$XDG_CONFIG_HOME/glib-2.0/settings/keyfile"
}

# The second mode is large enough to be offered fractional scales.
exec_mutter() {
    MUTTER_DEBUG_DUMMY_MODE_SPECS=$screen_size:1200x900 \
        exec mutter --nested --wayland --no-x11 --wayland-display wayland-0
}

start_gnome() {
    need_packages "${gnome_packages[@]}"
    screen_size=800x600
    start_xvfb
    start_bus
    configure_mutter
    start_service mutter mutter_is_ready exec_mutter
    export VKPRESENT_SPEC_SCREEN=$DISPLAY WAYLAND_DISPLAY=wayland-0 XDG_SESSION_TYPE=wayland
    unset DISPLAY
    avoid_mutters_stall
}

# With no screen to nest in. Unlike the nested one, it has a display that keeps time.
start_headless_mutter() {
    need_packages "${gnome_packages[@]}"
    export XDG_RUNTIME_DIR=$scratch
    unset DISPLAY WAYLAND_DISPLAY
    start_bus
    configure_mutter
    start_service mutter socket_is_ready \
        mutter --headless --wayland --no-x11 --virtual-monitor 1280x720@60 --wayland-display wayland-0
    export WAYLAND_DISPLAY=wayland-0 XDG_SESSION_TYPE=wayland
}

# In fifo Mesa gives each commit a time, and a mutter with no real display never gets to it.
avoid_mutters_stall() {
    export MESA_VK_WSI_DEBUG=nowlts
}
