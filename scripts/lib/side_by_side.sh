# Running the whole suite in several processes at once, each with an X server of its own.

# These go first, so that none is left to run alone at the end.
longest_specs=(spec/install/rock_spec.lua spec/ownership/host_spec.lua spec/cli/check_spec.lua
    spec/window/managers_spec.lua spec/swapchain/fault_sweep_spec.lua spec/timing/display_spec.lua)

spec_files() {
    local all
    all=$(cd "$checkout" && find spec -name '*_spec.lua' | sort)
    printf '%s\n' "${longest_specs[@]}" "$all" | awk '!seen[$0]++'
}

# take_spec_files RESULTS COMMAND...: runs the command on each file that no other process has taken.
take_spec_files() {
    local results=$1 file result began status pid
    scratch=$(mktemp -d "$scratch/part.XXXXXX") exit_commands=()
    trap clean_up EXIT
    start_x11
    for file in $(spec_files); do
        result=$results/${file//\//.} began=$SECONDS status=0
        mkdir "$result" 2>/dev/null || continue
        # The shell has what it starts in the background ignore Ctrl-C, which some specs send.
        with_spec_environment env --default-signal=INT,QUIT "${@:2}" "$file" >"$result/log" 2>&1 &
        pid=$!
        at_exit stop_process "$pid"
        wait "$pid" || status=$?
        exit_commands=("${exit_commands[@]:1}")
        echo "$status" >"$result/status"
        printf '%-6s %3d s  %s\n' "$( ((status == 0)) && echo ok || echo FAILED)" $((SECONDS - began)) "$file"
    done
}

# Prints what failed, and the totals as busted would. A process that fails without a failed spec counts as an error.
sum_up_results() {
    local totals='([0-9]+) success(es)? / ([0-9]+) failures? / ([0-9]+) errors? / ([0-9]+) pending'
    local file result log successes=0 failures=0 errors=0 pending=0 before
    for file in $(spec_files); do
        result=$1/${file//\//.} before=$((failures + errors))
        log=$(tr -d '\0' <"$result/log") || log="it was not run"
        if [[ $log =~ $totals ]]; then
            ((successes += BASH_REMATCH[1], failures += BASH_REMATCH[3], errors += BASH_REMATCH[4], pending += BASH_REMATCH[5], 1))
            [[ $(cat "$result/status") == 0 && ${BASH_REMATCH[5]} == 0 ]] && continue
        fi
        printf '\n== %s\n%s\n' "$file" "$log"
        [[ $log == *"Pending -> "* && $(cat "$result/status") == 0 ]] || ((failures + errors > before)) || ((errors += 1))
    done
    printf '\n%d successes / %d failures / %d errors / %d pending : %d seconds\n' \
        "$successes" "$failures" "$errors" "$pending" $((SECONDS - $2))
    ((failures + errors == 0))
}

# run_side_by_side PROCESSES COMMAND...
run_side_by_side() {
    local results=$scratch/results began=$SECONDS pids=()
    mkdir "$results"
    while ((${#pids[@]} < $1)); do
        take_spec_files "$results" "${@:2}" &
        pids+=("$!")
        at_exit stop_process "$!"
    done
    wait "${pids[@]}" || true
    sum_up_results "$results" "$began"
}
