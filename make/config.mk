# What is built, for which system, and where. docs/install.md describes the variables.

PROFILE ?= release
VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
ABI_VERSION := $(shell sed -n 's/^.define PEF_ABI_VERSION //p' include/pef.h)
TARGET_DIR := $(or $(CARGO_TARGET_DIR),target)
RUST_SOURCES := Cargo.toml Cargo.lock build.rs $(shell find src -type f)

SYSTEMS := x86_64-linux aarch64-linux x86_64-macos aarch64-macos
THIS_SYSTEM := $(subst arm64,aarch64,$(shell uname -m))-$(if $(filter Darwin,$(shell uname -s)),macos,linux)
SYSTEM := $(THIS_SYSTEM)
PROCESSOR := $(firstword $(subst -, ,$(SYSTEM)))
OS := $(lastword $(subst -, ,$(SYSTEM)))

# $(call shared_library,.1) is the library's name with a version, and $(call shared_library) without.
ifeq ($(OS),macos)
TRIPLE := $(PROCESSOR)-apple-darwin
APPLE_PROCESSOR := $(subst aarch64,arm64,$(PROCESSOR))
OLDEST_MACOS := 11.0
SHARED_SUFFIX := .dylib
shared_library = libpef$1.dylib
else
TRIPLE := $(PROCESSOR)-unknown-linux-gnu
OLDEST_GLIBC := 2.28
SHARED_SUFFIX := .so
shared_library = libpef.so$1
endif

# dist.mk sets PORTABLE for a build that starts on older systems than this one.
PORTABLE :=
OUTPUT := $(TARGET_DIR)$(if $(PORTABLE),/$(TRIPLE))
BUILT := $(OUTPUT)/$(if $(filter dev,$(PROFILE)),debug,$(PROFILE))
STAGE := $(abspath $(OUTPUT))/stage
