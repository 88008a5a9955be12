# Builds the archive and the wheel of each system on that system, and tries them as a user would.
name: Packages

on:
  workflow_call:

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { system: x86_64-linux, runner: ubuntu-24.04 }
          - { system: aarch64-linux, runner: ubuntu-24.04-arm }
          - { system: x86_64-macos, runner: macos-15-intel }
          - { system: aarch64-macos, runner: macos-15 }
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - run: rustup toolchain install stable --profile minimal
      - name: Install Tcl 8.6 and Tcl 9
        if: runner.os == 'macOS'
        run: |
          brew install tcl-tk@8 tcl-tk
          echo "TCL_HOSTS=$(brew --prefix tcl-tk@8)/bin/tclsh8.6 $(brew --prefix tcl-tk)/bin/tclsh" >>"$GITHUB_ENV"
      - run: make test-dist
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.system }}
          if-no-files-found: error
          path: |
            target/pef-*.tar.gz
            target/wheels/*.whl

  # AlmaLinux 8 has the oldest glibc that is promised, and Debian 13 has Tcl 9.
  hosts:
    needs: build
    strategy:
      fail-fast: false
      matrix:
        machine:
          - { system: x86_64-linux, runner: ubuntu-24.04 }
          - { system: aarch64-linux, runner: ubuntu-24.04-arm }
        host:
          - { image: "almalinux:8", install: dnf install -y tcl, tclsh: tclsh8.6 }
          - { image: "debian:13", install: apt-get update && apt-get install -y tcl9.0, tclsh: tclsh9.0 }
    runs-on: ${{ matrix.machine.runner }}
    timeout-minutes: 10
    steps:
      - uses: actions/checkout@v4
      - uses: actions/download-artifact@v4
        with:
          name: ${{ matrix.machine.system }}
      - run: mkdir pef && tar -xzf pef-*.tar.gz -C pef --strip-components=1
      - name: Run the command and the Tcl tests
        run: |
          docker run --rm -v "$PWD:/pef" -w /pef -e TCLLIBPATH=/pef/pef/lib/tcltk -e LANG=C.UTF-8 \
            ${{ matrix.host.image }} sh -ec '
              ${{ matrix.host.install }}
              pef/bin/pef place examples/soc/soc.aux
              ${{ matrix.host.tclsh }} tests/clients/tcl/all.tcl'
