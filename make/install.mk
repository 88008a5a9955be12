# Building and installing, with commands that Linux and macOS share. docs/install.md describes the variables.

PREFIX ?= /usr/local
LIBDIR ?= lib
TCL ?= yes
CFLAGS ?= -O2
OBJCOPY ?= objcopy
CARGO_BUILD ?= $(CARGO) build

C_FUNCTIONS := $(shell sed -n '/^typedef/d; s/^[a-z].*[ *]\(pef_[a-z0-9_]*\)[^a-z0-9_ ,;].*/\1/p' include/pef.h)
TCL_MAJORS := $(if $(filter no,$(TCL)),,8 9)
TCL_EXTENSIONS := $(TCL_MAJORS:%=$(BUILT)/libpeftcl%$(SHARED_SUFFIX))
TCL_SCRIPTS := $(wildcard bindings/tcl/*.tcl examples/openroad/*_hook.tcl)
TCL_CFLAGS := -std=c99 -DPACKAGE_VERSION='"$(VERSION)"' -Iinclude

.PHONY: install install-library install-tcl uninstall stage header

# The stamp lets `sudo make install` do without cargo after a `make`.
all: $(BUILT)/built.stamp
$(BUILT)/built.stamp: $(RUST_SOURCES)
	$(CARGO_BUILD) --profile $(PROFILE) --locked
	touch $@

# Cargo's archive has thousands of global symbols, which would clash with another Rust library's or be
# exported from a plugin. This one is a single object in which only pef_* is global.
$(BUILT)/sealed/libpef.a: $(BUILT)/built.stamp
	mkdir -p $(@D)
	rm -f $@
ifeq ($(OS),macos)
	@$(LD) -r -S -x -arch $(APPLE_PROCESSOR) -platform_version macos $(OLDEST_MACOS) $(OLDEST_MACOS) \
	    -exported_symbol '_pef_*' -o $(@D)/pef.o $(C_FUNCTIONS:%=-u _%) $(BUILT)/libpef.a
	$(AR) crs $@ $(@D)/pef.o
else
	@$(LD) -r --gc-sections --force-group-allocation --strip-debug -o $(@D)/pef.o \
	    $(C_FUNCTIONS:%=-u %) $(BUILT)/libpef.a
	$(OBJCOPY) --strip-unneeded -R .llvmbc -R .llvmcmd $(@D)/pef.o
	$(OBJCOPY) --wildcard --keep-global-symbol='pef_*' $(@D)/pef.o
	$(AR) crsD $@ $(@D)/pef.o
endif

# An extension links no Tcl, so it loads in any host of its major version. It finds libpef two folders up.
ifeq ($(OS),macos)
TCL_LDFLAGS = -Wl,-rpath,@loader_path/../.. -Wl,-install_name,@rpath/$(@F)
else
TCL_LDFLAGS = -Wl,-rpath,'$$ORIGIN/../..' -Wl,--no-undefined
endif
$(BUILT)/libpeftcl%$(SHARED_SUFFIX): $(BUILT)/built.stamp $(wildcard bindings/tcl/*.[ch]) include/pef.h
	$(CC) -shared -fPIC -fvisibility=hidden $(CPPFLAGS) $(CFLAGS) $(TCL_CFLAGS) -DTCL_MAJOR=$* bindings/tcl/*.c \
	    -o $@ $(LDFLAGS) -L$(BUILT) -lpef $(TCL_LDFLAGS)

# For CMake.
ifeq ($(OS),macos)
SONAME := @rpath/$(call shared_library,.$(ABI_VERSION))
STATIC_LIBRARIES := pthread;dl;m
else
SONAME := $(call shared_library,.$(ABI_VERSION))
STATIC_LIBRARIES := pthread;dl;m;-Wl,-z,nodelete
endif

root = $(DESTDIR)$(PREFIX)
lib = $(root)/$(LIBDIR)
# $(call put,MODE,FILES,FOLDER)
put = install -d "$3" && install -m $1 $2 "$3"
# $(call fill,NAME,FOLDER) installs make/templates/NAME.in in a folder under the library's.
fill = install -d "$(lib)/$2" && sed -e 's|@VERSION@|$(VERSION)|' -e 's|@SYSTEM@|$(SYSTEM)|' \
    -e 's|@SHARED_SUFFIX@|$(SHARED_SUFFIX)|' -e 's|@SHARED_LIBRARY@|$(call shared_library,.$(ABI_VERSION))|' \
    -e 's|@SONAME@|$(SONAME)|' -e 's|@STATIC_LIBRARIES@|$(STATIC_LIBRARIES)|' \
    -e "s|@LIBDIR_TO_PREFIX@|$$(echo '$(patsubst ./%,%,$(LIBDIR:%/=%))' | sed 's|[^/][^/]*|..|g')|" \
    make/templates/$1.in >"$(lib)/$2/$1" && chmod 644 "$(lib)/$2/$1"

install: install-library $(if $(TCL_MAJORS),install-tcl)

install-library: $(BUILT)/sealed/libpef.a
	$(if $(filter /%,$(LIBDIR)),$(error LIBDIR is relative to PREFIX, such as lib64))
	$(call put,755,$(BUILT)/pef,$(root)/bin)
	$(call put,644,include/pef.h bindings/cpp/pef.hpp,$(root)/include)
	$(call put,644,bindings/cpp/pef/*.hpp,$(root)/include/pef)
	$(call put,644,LICENSE README.md,$(root)/share/doc/pef)
	$(call put,644,$(BUILT)/sealed/libpef.a,$(lib))
	install -m 755 $(BUILT)/$(call shared_library) "$(lib)/$(call shared_library,.$(VERSION))"
	ln -sf $(call shared_library,.$(VERSION)) "$(lib)/$(call shared_library,.$(ABI_VERSION))"
	ln -sf $(call shared_library,.$(ABI_VERSION)) "$(lib)/$(call shared_library)"
	$(call fill,pef.pc,pkgconfig)
	$(call fill,pefConfig.cmake,cmake/pef)
	$(call fill,pefConfigVersion.cmake,cmake/pef)

install-tcl: install-library $(TCL_EXTENSIONS)
	$(call put,755,$(TCL_EXTENSIONS),$(lib)/tcltk/pef)
	$(call put,644,$(TCL_SCRIPTS),$(lib)/tcltk/pef)
	$(call fill,pkgIndex.tcl,tcltk/pef)

uninstall:
	rm -rf "$(root)/include/pef" "$(root)/share/doc/pef" "$(lib)/cmake/pef" "$(lib)/tcltk/pef"
	rm -f "$(root)/bin/pef" "$(root)/include/pef.h" "$(root)/include/pef.hpp" "$(lib)/pkgconfig/pef.pc"
	rm -f "$(lib)/libpef.a" "$(lib)/$(call shared_library)" "$(lib)/$(call shared_library,.$(ABI_VERSION))" \
	    "$(lib)/$(call shared_library,.$(VERSION))"

# An installation under target/stage. Tcl finds the package with TCLLIBPATH=target/stage/lib/tcltk.
stage: $(BUILT)/sealed/libpef.a $(TCL_EXTENSIONS)
	rm -rf "$(STAGE)"
	$(MAKE) --silent install DESTDIR= PREFIX="$(STAGE)" LIBDIR=lib

header:
	PEF_WRITE_HEADER=1 $(CARGO) test --locked --test c_interface header_is_current
