# Running busted, without the specs that this platform cannot run.

busted_arguments=()
left_out=()
processes=1

is_asked_for() {
    [[ " ${busted_arguments[*]} " =~ \ (--tags[=\ ]|-t\ )([^ ]*,)?$1[,\ ] ]]
}

# leave_out TAG REASON: excludes a tag and says why, unless the arguments ask for that tag.
leave_out() {
    is_asked_for "$1" && return
    say "leaving out #$1: $2"
    left_out+=("--exclude-tags=$1")
}

# only WHAT REASON BUSTED-ARGUMENTS...: runs these specs and no others, unless the caller's arguments choose.
only() {
    ((${#busted_arguments[@]} == 0)) || return 0
    say "running only $1: $2"
    busted_arguments=("${@:3}")
}

leave_out_what_the_driver_lacks() {
    local report
    report=$(with_spec_environment env -u LD_PRELOAD -u VK_INSTANCE_LAYERS -u DISPLAY -u WAYLAND_DISPLAY \
        vulkaninfo 2>"$scratch/vulkaninfo.log") || die "vulkaninfo failed: $(<"$scratch/vulkaninfo.log")"
    [[ $report == *_swapchain_maintenance1* ]] ||
        leave_out maintenance1 "this driver lacks swapchain maintenance1 (scripts/test newest runs them)"
    [[ $report == *VK_EXT_headless_surface* ]] ||
        leave_out headless "this driver lacks headless surfaces (scripts/test newest runs them)"
    [[ -v VKPRESENT_SPEC_NEWEST ]] ||
        leave_out present_timing "these headers lack present timing (scripts/test newest runs them)"
}

with_spec_environment() (
    cd "$checkout" || exit
    mkdir -p "$scratch/tmp"
    export TMPDIR=$scratch/tmp LUA_PATH="$checkout/?.lua;$checkout/?/init.lua;$LUA_PATH"
    if [[ -v VKPRESENT_SPEC_SANITIZER ]]; then export LD_PRELOAD=$VKPRESENT_SPEC_SANITIZER; fi
    # shellcheck source=/dev/null
    source spec/support/env.sh
    exec "$@"
)

# run_busted INTERPRETER...: Debian's busted command would pick Lua 5.1.
run_busted() {
    leave_out slow "they run on request, with --tags=slow"
    local command=("$@" "$(command -v busted)" "${left_out[@]}" "${busted_arguments[@]}")
    if ((processes > 1)); then
        run_side_by_side "$processes" "${command[@]}"
    else
        with_spec_environment "${command[@]}"
    fi
}
