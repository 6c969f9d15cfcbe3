# The Lua language server's check of types.

# luals FOLDER CONFIGURATION: prints the first line of each problem, with its path from the checkout's root.
luals() {
    local report
    report=$("$conda_prefix/bin/lua-language-server" --check="$checkout/$1" --configpath="$2" --checklevel=Warning \
        --logpath="$scratch/luals" --metapath="$scratch/luals" | tr '\r' '\n' | sed 's/\x1b\[[0-9;]*m//g') || true
    [[ $report == *"Diagnosis complete"* ]] || die "LuaLS did not finish: $report"
    grep -E '^[^ :]+:[0-9]+:[0-9]+ \[' <<<"$report" || true
}

# check_types FILE...: of these, the examples and the product's files that are not in untyped.txt.
# The examples are read as a user's editor would read them, with the definitions alone.
check_types() {
    printf '%s\n' "$@" | grep -E '^(lua|bin|examples)/' | grep -v -x -F -f scripts/lib/untyped.txt |
        sed 's/$/:/' >"$scratch/typed" || return 0
    printf '{"runtime.version": "Lua 5.4", "workspace.library": ["%s"]}' "$checkout/lua/vkpresent/meta" >"$scratch/user.json"
    luals . "$checkout/.luarc.json" >"$scratch/problems"
    luals examples "$scratch/user.json" >>"$scratch/problems"
    ! sort -u "$scratch/problems" | grep -F -f "$scratch/typed"
}
