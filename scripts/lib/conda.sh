# What Debian has no new enough version of, from conda-forge and no other channel.

newest_packages=(lib{vulkan-headers,vulkan-loader}"=1.4.341" "vulkan-validation-layers=1.4.341" "vulkan-tools=1.4.341"
    "mesa-lavapipe=26.2.3" "glfw=3.5.1")

# conda_install PACKAGE...: sets conda_prefix to a folder in the cache that has them.
conda_install() {
    local conda_packages=("$@") name
    name=conda-$(cksum <<<"$*" | cut -d ' ' -f 1)
    cached "$name" create_conda_prefix
    conda_prefix=$cache/$name
}

create_conda_prefix() {
    command -v micromamba >/dev/null ||
        cannot_run "there is no micromamba, with which to install ${conda_packages[*]} from conda-forge"
    say "installing ${conda_packages[*]} from conda-forge"
    rmdir "$1"
    with_lock "$cache/conda.lock" quietly \
        micromamba create --yes --prefix "$1" --override-channels --channel conda-forge "${conda_packages[@]}"
}

# take_from_conda FOLDER PATH...: copies these alone, as the prefix also has an Xlib, a libwayland and more that must
# not displace the system's.
take_from_conda() {
    mkdir -p "$1"
    (cd "$conda_prefix" && with_lock "$1.lock" cp --archive --update --parents "${@:2}" "$1")
}

newest_vulkan=(include/{vulkan,vk_video} lib/libvulkan.so{,.1,.1.4.341} lib/libVkLayer_khronos_validation.so
    share/vulkan/explicit_layer.d)

# Puts the headers, loader and validation layer where the backports root sees them as build/conda.
bring_newest_vulkan() {
    conda_install "${newest_packages[@]}"
    take_from_conda "$checkout/build/backports/conda" "${newest_vulkan[@]}"
}

use_newest_vulkan() {
    local folder=$checkout/build/conda
    build_suffix=-newest build_arguments+=(-DCMAKE_PREFIX_PATH="$folder")
    export VKPRESENT_SPEC_NEWEST=$folder LD_LIBRARY_PATH=$folder/lib${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}
}

use_newest_stack() {
    conda_install "${newest_packages[@]}"
    take_from_conda "$checkout/build/conda" "${newest_vulkan[@]}" include/GLFW lib/libglfw.so{,.3,.3.5} lib/cmake/glfw3
    mkdir -p "$checkout/build/conda/bin"
    ln -sf "$conda_prefix/bin/vulkaninfo" "$checkout/build/conda/bin/"
    cp /usr/share/vulkan/explicit_layer.d/VkLayer_MESA_overlay.json "$checkout/build/conda/share/vulkan/explicit_layer.d/"
    use_newest_vulkan
    PATH=$checkout/build/conda/bin:$PATH
    export VKPRESENT_SPEC_DRIVER=$conda_prefix/share/vulkan/icd.d/lvp_icd.x86_64.json
}
