name: CI

on: [push, pull_request]

permissions:
  contents: read

jobs:
  check:
    name: ${{ matrix.command }}
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    # Debian 12 is the system that the project is developed on. The Debian 13 root needs to mount.
    container:
      image: node:20-bookworm
      options: --privileged --init
    strategy:
      fail-fast: false
      matrix:
        command:
          - scripts/test
          - scripts/test sanitize
          - scripts/test threads
          - scripts/test coverage
          - scripts/test wayland
          - scripts/test debian13
          - scripts/test debian13 wayland
          - scripts/test gnome
          - scripts/test kde
          - scripts/test newest
          - scripts/test swiftshader
          - scripts/test windows
          - scripts/compilers
          - scripts/lint
    steps:
      - uses: actions/checkout@v4
      - uses: mamba-org/setup-micromamba@v2
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: ${{ matrix.command }}
