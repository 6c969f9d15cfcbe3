# An X server of this run's own, with a window manager.

xvfb_is_ready() {
    [[ -s $scratch/display ]]
}

openbox_is_ready() {
    [[ -e $scratch/managed ]]
}

# The malloc settings stop the server from faulting in fresh pages for every frame, which is 15 times slower.
# -s 0 keeps the screen saver from covering the windows in a long run.
exec_xvfb() {
    MALLOC_MMAP_THRESHOLD_=33554432 MALLOC_TRIM_THRESHOLD_=268435456 \
        exec Xvfb -displayfd 3 -screen 0 "${screen_size:-1920x1200}x24" -s 0 -nolisten tcp -noreset 3>"$scratch/display"
}

exec_openbox() {
    XDG_CONFIG_HOME=$scratch XDG_CACHE_HOME=$scratch exec openbox --sm-disable --startup "touch '$scratch/managed'"
}

start_xvfb() {
    need_packages xvfb
    start_service Xvfb xvfb_is_ready exec_xvfb
    DISPLAY=:$(<"$scratch/display")
    export DISPLAY XDG_SESSION_TYPE=x11
    unset WAYLAND_DISPLAY
    export XDG_RUNTIME_DIR=$scratch # Mesa looks there for a compositor, and complains if it is not set.
}

start_x11() {
    need_packages "${x11_packages[@]}"
    start_xvfb
    start_service openbox openbox_is_ready exec_openbox
}
