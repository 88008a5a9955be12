# Installing and packing. docs/install.md describes the variables.

PREFIX ?= /usr/local
LIBDIR ?= lib
TCL ?= tcl
PROFILE ?= release
CFLAGS ?= -O2
OBJCOPY ?= objcopy

VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
ABI_VERSION := $(shell sed -n 's/^.define PEF_ABI_VERSION //p' include/pef.h)
TARGET_DIR := $(or $(CARGO_TARGET_DIR),target)
BUILT := $(TARGET_DIR)/$(if $(filter dev,$(PROFILE)),debug,$(PROFILE))
STAGE := $(abspath $(TARGET_DIR))/stage
DIST := pef-$(VERSION)-$(shell uname -m)-linux
RUST_SOURCES := Cargo.toml Cargo.lock build.rs $(shell find src -type f)

.PHONY: install install-library install-tcl uninstall stage dist header

# The stamp lets `sudo make install` do without cargo after a `make`.
all: $(BUILT)/built.stamp
$(BUILT)/built.stamp: $(RUST_SOURCES)
	$(CARGO) build --profile $(PROFILE) --locked
	touch $@

# Cargo's archive has thousands of global symbols, which would clash with another Rust library's or be
# exported from a plugin. This one is a single object in which only pef_* is global.
$(BUILT)/sealed/libpef.a: $(BUILT)/built.stamp
	mkdir -p $(@D)
	$(LD) -r --gc-sections --force-group-allocation --strip-debug -o $(@D)/pef.o \
	    $$(nm -D --defined-only $(BUILT)/libpef.so | sed 's/.* /-u /') $(BUILT)/libpef.a
	$(OBJCOPY) --strip-unneeded -R .llvmbc -R .llvmcmd $(@D)/pef.o
	$(OBJCOPY) --wildcard --keep-global-symbol='pef_*' $(@D)/pef.o
	rm -f $@
	$(AR) crsD $@ $(@D)/pef.o

root = $(DESTDIR)$(PREFIX)
lib = $(root)/$(LIBDIR)
# $(call fill,NAME,FOLDER) installs make/templates/NAME.in in a folder under the library's.
fill = sed -e 's|@VERSION@|$(VERSION)|' -e 's|@ABI_VERSION@|$(ABI_VERSION)|' \
    -e "s|@LIBDIR_TO_PREFIX@|$$(realpath -ms --relative-to='/$(LIBDIR)' /)|" make/templates/$1.in \
    | install -D -m 644 /dev/stdin "$(lib)/$2/$1"

install: install-library $(if $(filter no,$(TCL)),,install-tcl)

install-library: $(BUILT)/sealed/libpef.a
	$(if $(filter /%,$(LIBDIR)),$(error LIBDIR is relative to PREFIX, such as lib64))
	install -D -m 755 -t "$(root)/bin" $(BUILT)/pef
	install -D -m 644 -t "$(root)/include" include/pef.h bindings/cpp/pef.hpp
	install -D -m 644 -t "$(root)/include/pef" bindings/cpp/pef/*.hpp
	install -D -m 644 -t "$(root)/share/doc/pef" LICENSE $(wildcard README.md)
	install -D -m 644 -t "$(lib)" $(BUILT)/sealed/libpef.a
	install -m 755 $(BUILT)/libpef.so "$(lib)/libpef.so.$(VERSION)"
	ln -sf libpef.so.$(VERSION) "$(lib)/libpef.so.$(ABI_VERSION)"
	ln -sf libpef.so.$(ABI_VERSION) "$(lib)/libpef.so"
	$(call fill,pef.pc,pkgconfig)
	$(call fill,pefConfig.cmake,cmake/pef)
	$(call fill,pefConfigVersion.cmake,cmake/pef)

# The extension links Tcl's stubs and never libtcl, so it loads in any host of that major version.
TCL_CFLAGS = -DUSE_TCL_STUBS -DPACKAGE_VERSION='"$(VERSION)"' -Iinclude $$(pkg-config --cflags $(TCL))
install-tcl: install-library
	@pkg-config --exists $(TCL) || { echo "pkg-config cannot find '$(TCL)'. Install pkg-config and Tcl's" \
	    "headers (Debian: tcl-dev), or pass TCL=no to leave out the Tcl package." >&2; exit 1; }
	$(CC) -std=c99 -shared -fPIC -fvisibility=hidden $(CPPFLAGS) $(CFLAGS) $(TCL_CFLAGS) bindings/tcl/*.c \
	    -o $(BUILT)/libpeftcl.so $(LDFLAGS) -L"$(lib)" -lpef -Wl,-rpath,'$$ORIGIN/../..' \
	    -Wl,--exclude-libs,ALL -Wl,--no-undefined \
	    $$(pkg-config --static --libs $(TCL) | tr ' ' '\n' | grep -e ^-L -e ^-ltclstub)
	install -D -m 755 $(BUILT)/libpeftcl.so \
	    "$(lib)/tcltk/pef/libpeftcl$$(pkg-config --modversion $(TCL) | cut -d. -f1).so"
	$(foreach script,$(wildcard bindings/tcl/*.tcl),install -m 644 -t "$(lib)/tcltk/pef" $(script);)
	$(call fill,pkgIndex.tcl,tcltk/pef)

uninstall:
	rm -rf "$(root)/include/pef" "$(root)/share/doc/pef" "$(lib)/cmake/pef" "$(lib)/tcltk/pef"
	rm -f "$(root)/bin/pef" "$(root)/include/pef.h" "$(root)/include/pef.hpp" "$(lib)/pkgconfig/pef.pc"
	rm -f "$(lib)/libpef.a" "$(lib)/libpef.so" "$(lib)/libpef.so.$(ABI_VERSION)" "$(lib)/libpef.so.$(VERSION)"

# An installation under target/stage. Tcl finds the package with TCLLIBPATH=target/stage/lib/tcltk.
stage: $(BUILT)/sealed/libpef.a
	$(if $(filter no,$(TCL)),,make/need.sh pkg-config pkg-config)
	$(if $(filter no,$(TCL)),,pkg-config --exists $(TCL) || make/need.sh /usr/include/tcl/tcl.h tcl-dev)
	rm -rf "$(STAGE)"
	$(MAKE) --no-print-directory install DESTDIR= PREFIX="$(STAGE)" LIBDIR=lib

dist: stage
	tar -czf $(TARGET_DIR)/$(DIST).tar.gz -C $(TARGET_DIR) --transform 's|^stage|$(DIST)|' \
	    --owner=0 --group=0 --sort=name stage

header:
	PEF_WRITE_HEADER=1 $(CARGO) test --locked --test c_interface header_is_current
