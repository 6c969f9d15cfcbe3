# What every script shares: where things are, messages, locks, and cleaning up after a run.
set -euo pipefail

checkout=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd -P)
cache=${VKPRESENT_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/vkpresent}
scratch=$(mktemp -d "${TMPDIR:-/tmp}/vkpresent.XXXXXX")
exit_commands=()

say() {
    printf '%s: %s\n' "$0" "$*" >&2
}

die() {
    say "$@"
    exit 1
}

# Ends a run for which this machine lacks something that no script may fetch. .ci/run reports it, and does not fail.
CANNOT_RUN=77
cannot_run() {
    say "cannot run: $*"
    exit "$CANNOT_RUN"
}

# Prints the comment at the top of the running script.
usage() {
    sed -n '/^# shellcheck/q; 2,/^[^#]/s/^# \?//p' "$0"
}

# Runs a command when the script ends, before those that were registered earlier.
at_exit() {
    exit_commands=("$(printf '%q ' "$@")" "${exit_commands[@]}")
}

clean_up() {
    local command
    trap '' HUP INT TERM # A second signal would cut this short.
    for command in "${exit_commands[@]}"; do eval "$command" || true; done
    rm -rf "$scratch"
}
trap clean_up EXIT

# Shows a command's output only if it fails.
quietly() {
    "$@" >"$scratch/quiet.log" 2>&1 && return
    cat "$scratch/quiet.log" >&2
    die "failed: $*"
}

as_root() {
    if ((EUID == 0)); then
        "$@"
    else
        command -v sudo >/dev/null || die "this needs root, and there is no sudo: $*"
        sudo "$@"
    fi
}

# with_lock FILE COMMAND...: one run at a time, since runs share the cache and the build folders.
with_lock() {
    mkdir -p "$(dirname "$1")"
    (
        flock 9
        "${@:2}"
    ) 9>"$1"
}

# cached NAME FUNCTION: has FUNCTION fill the cache's folder NAME, unless an earlier run finished doing so.
cached() {
    with_lock "$cache/$1.lock" fill_once "$cache/$1" "$2"
}

fill_once() {
    [[ -e $1.done && -d $1 ]] && return
    rm -rf "$1" "$1.done" 2>/dev/null || as_root rm -rf --one-file-system "$1" "$1.done"
    mkdir -p "$1"
    "$2" "$1"
    touch "$1.done"
}

stop_process() {
    kill "$1" 2>/dev/null && wait "$1"
}

# start_service NAME READY COMMAND...: starts COMMAND for the rest of the run, and waits until READY succeeds.
start_service() {
    local name=$1 ready=$2 deadline=$((SECONDS + 60))
    "${@:3}" >"$scratch/$name.log" 2>&1 </dev/null &
    local pid=$!
    at_exit stop_process "$pid"
    until "$ready"; do
        if ! kill -0 "$pid" 2>/dev/null || ((SECONDS > deadline)); then
            cat "$scratch/$name.log" >&2
            die "$name did not start"
        fi
        sleep 0.05
    done
}
