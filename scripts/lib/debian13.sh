# Bare Debian 13 roots in the cache, in which the project's own scripts install all that they need.
# The root "debian13" has that release's packages, and "backports" the newest that Debian offers for it.

# Prints nothing on another distribution, and debootstrap then uses its default.
debian_mirror() {
    # shellcheck disable=SC2016 # apt expands it.
    apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n '/^https\?:/{p;q}'
}

bootstrap_debian13() {
    local mirror
    apt_get update
    mirror=$(debian_mirror)
    say "making a Debian 13 root in $1"
    quietly as_root debootstrap --variant=minbase trixie "$1" ${mirror:+"$mirror"}
    # Waiting for the disk after each file is most of an installation's time, and this root can be made again.
    echo force-unsafe-io | as_root tee "$1/etc/dpkg/dpkg.cfg.d/unsafe-io" >/dev/null
}

make_debian13_root() {
    cached debian13-bare bootstrap_debian13
    as_root cp --archive "$cache/debian13-bare/." "$1"
}

# Everything comes from the backports where it can, or libwayland's versions conflict.
make_backports_root() {
    make_debian13_root "$1"
    as_root sed -i 'p; s/ trixie / trixie-backports /' "$1/etc/apt/sources.list"
    echo 'APT::Default-Release "trixie-backports";' | as_root tee "$1/etc/apt/apt.conf.d/backports" >/dev/null
}

# prepare_root NAME
prepare_root() {
    need_packages "${debian13_packages[@]}"
    cached "$1" "make_$1_root"
    mkdir -p "$checkout/build/$1"
    at_exit as_root chown -R "$EUID" "$checkout/build/$1"
}

# in_root NAME COMMAND...
# The mounts and processes live in namespaces of their own, so they end with the command, however it ends.
in_root() {
    as_root unshare --mount --pid --fork --kill-child \
        "$checkout/scripts/lib/enter-root" "$cache/$1" "$checkout" "$checkout/build/$1" "${@:2}"
}

prepare_debian13() {
    prepare_root debian13
}

in_debian13() {
    in_root debian13 "$@"
}

test_in_debian13() {
    prepare_debian13
    (($# > 0)) || in_debian13 scripts/run
    in_debian13 scripts/test "$@"
}

in_backports() {
    prepare_root backports
    in_root backports "$@"
}
