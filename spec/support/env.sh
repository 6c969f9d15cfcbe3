# shellcheck shell=bash
# The environment of the specs. Source it with VKPRESENT_BUILD set to a build directory that has them.

# The chain is: program, the test layer's watch half (an implicit layer), validation, the fake half, lavapipe.
export XDG_CONFIG_DIRS=$VKPRESENT_BUILD/spec:${XDG_CONFIG_DIRS:-/etc/xdg}
export VK_LAYER_PATH=${VKPRESENT_SPEC_NEWEST:-/usr}/share/vulkan/explicit_layer.d:$VKPRESENT_BUILD/spec/layers
export VK_INSTANCE_LAYERS=VK_LAYER_KHRONOS_validation:VK_LAYER_VKPRESENT_fake
if [[ -v VKPRESENT_SPEC_NEWEST ]]; then
    export VK_LAYER_VALIDATE_SYNC=1 # That layer warns of the older way.
else
    export VK_LAYER_ENABLES=VK_VALIDATION_FEATURE_ENABLE_SYNCHRONIZATION_VALIDATION_EXT
fi
export NODEVICE_SELECT=1 # Mesa's implicit layer would reorder the GPUs.

# The fakes are built on what lavapipe allows. The last of these that exists is used.
for manifest in /usr/share/vulkan/icd.d/lvp_icd{,."$(uname -m)"}.json "${VKPRESENT_SPEC_DRIVER-}"; do
    if [[ -e $manifest ]]; then export VK_DRIVER_FILES=$manifest VK_ICD_FILENAMES=$manifest; fi
done

# Preloading puts the layer in front of GLFW and the clock as well.
export LD_PRELOAD=$VKPRESENT_BUILD/spec/libtest_layer.so${LD_PRELOAD:+:$LD_PRELOAD}
export VKPRESENT_LAYER_CHANNEL=${TMPDIR:-/tmp}/vkpresent-layer-$BASHPID
# GCC 12's leak check crashes on a thread-local block that happens to start 16 bytes into a page, if it tracks those.
export LSAN_OPTIONS=suppressions=$VKPRESENT_BUILD/spec/leaks.supp:print_suppressions=0:intercept_tls_get_addr=0
unset VKPRESENT_GPU VKPRESENT_TRACE VKPRESENT_VALIDATION
