# A locale in which letters and numbers differ from C's, for the specs.

compile_locales() {
    quietly localedef --inputfile tr_TR --charmap UTF-8 "$1/tr_TR.UTF-8"
}

prepare_locales() {
    cached locales compile_locales
    export VKPRESENT_SPEC_LOCALES=$cache/locales
}
