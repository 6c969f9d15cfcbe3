# The layers of src/, and the checks that includes and calls run only downward through them.

# From the top down. A folder may use itself and those after it.
layers=(bind bind/types bind/values bind/runtime
    core/draw core/swapchain core/device library library/timing core/vulkan core/choose core/window core/color
    core/trace core/ownership core/process core/files core/advice core/base include)

# Reads lines of "USER USED", both relative to src/, and fails for each that runs upward or to no known layer.
refuse_upward() {
    awk -v verb="$1" -v layers="${layers[*]}" '
        function depth(path) { sub("/[^/]*$", "", path); return depths[path] }
        BEGIN { for (i = split(layers, names, " "); i > 0; i--) depths[names[i]] = i }
        !depth($1) || depth($2) < depth($1) { print "src/" $1 " " verb " " $2 ", which is not below it"; failed = 1 }
        END { exit failed }' >&2
}

# An include names a file of the same folder, or a path from src/. Those ending in .inc are generated or data.
list_includes() {
    (cd "$checkout/src" && grep -rE --include='*.[ch]' '^# *include *("|<(core|bind|library)/)' bind core library) | awk -F '[:"<>]' '
        $3 !~ /\.inc$/ { folder = $1; sub("[^/]*$", "", folder); print $1, ($3 ~ "/" ? "" : folder) $3 }'
}

# list_calls BUILD: the files that use a symbol of another, from the objects in that folder.
list_calls() {
    (cd "$checkout/src" && find bind core library -name '*.c' -printf '%p.o\0') |
        (cd "$1/CMakeFiles/vkpresent.dir/src" && xargs -0 nm --print-file-name --extern-only) | awk '
            { sub(/\.o:.*/, "", $1) }
            $(NF - 1) == "U" { uses[$1 " " $NF]; next }
            { home[$NF] = $1 }
            END { for (use in uses) { split(use, pair, " "); if (pair[2] in home) print pair[1], home[pair[2]] } }' |
        sort -u
}

# The rest of the project knows the library by its one public header.
refuse_private_headers() {
    local found
    found=$(cd "$checkout" && grep -rnE '^# *include *["<].*library/' src bench examples --exclude-dir=library) || return 0
    printf '%s, which is private to the library\n' "$found" >&2
    return 1
}

check_includes() {
    refuse_private_headers && list_includes | refuse_upward includes
}

# tsort names the files of a circle, and fails.
check_calls() {
    list_calls "$1" | refuse_upward calls && list_calls "$1" | tsort >/dev/null
}
