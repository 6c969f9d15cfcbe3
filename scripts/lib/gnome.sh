# GNOME's compositor, nested on an X server of this run's own, where a screenshot shows what it made of a window.

mutter_is_ready() {
    [[ -S $XDG_RUNTIME_DIR/wayland-0 ]] && xwininfo -root -children | grep -q " $screen_size+"
}

bus_is_ready() {
    [[ -S $XDG_RUNTIME_DIR/bus ]]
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
    export DBUS_SESSION_BUS_ADDRESS=unix:path=$XDG_RUNTIME_DIR/bus
    start_service dbus bus_is_ready dbus-daemon --session --nofork --address "$DBUS_SESSION_BUS_ADDRESS"
    configure_mutter
    start_service mutter mutter_is_ready exec_mutter
    export VKPRESENT_SPEC_SCREEN=$DISPLAY WAYLAND_DISPLAY=wayland-0 XDG_SESSION_TYPE=wayland
    unset DISPLAY
}
