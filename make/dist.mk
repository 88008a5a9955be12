# The archive and the wheel of a release, which start on old systems too. docs/install.md describes them.

PACKING := $(abspath $(TARGET_DIR))/packing
TREE := $(abspath $(TARGET_DIR))/$(TRIPLE)/stage
DIST := pef-$(VERSION)-$(SYSTEM)
ARCHIVE := $(abspath $(TARGET_DIR))/$(DIST).tar.gz
ifeq ($(OS),macos)
WHEEL_PLATFORM := macosx_$(subst .,_,$(OLDEST_MACOS))_$(APPLE_PROCESSOR)
else
WHEEL_PLATFORM := manylinux_$(subst .,_,$(OLDEST_GLIBC))_$(PROCESSOR)
endif
WHEEL := $(abspath $(TARGET_DIR))/wheels/pef_floorplanner-$(VERSION)-py3-none-$(WHEEL_PLATFORM).whl

.PHONY: dist wheel portable-tree $(SYSTEMS:%=dist-%) test-dist test-aarch64

$(PACKING)/tools.stamp: make/requirements.txt
	make/venv.sh $(PACKING) --requirement $<
	touch $@

portable-tree: $(PACKING)/tools.stamp
	$(if $(filter $(SYSTEM),$(SYSTEMS)),,$(error there are no portable builds for $(SYSTEM); use make install))
	$(MAKE) --no-print-directory stage PORTABLE=yes TCL=yes

dist: portable-tree
	$(PACKING)/bin/python make/archive.py $(TREE) $(ARCHIVE)

wheel: portable-tree
	PEF_TREE=$(TREE) PEF_WHEEL_PLATFORM=$(WHEEL_PLATFORM) \
	    $(PACKING)/bin/hatchling build --target wheel --directory $(dir $(WHEEL))

$(SYSTEMS:%=dist-%): dist-%:
	$(MAKE) --no-print-directory dist wheel SYSTEM=$*

test-dist: dist wheel
	@make/need.sh cmake cmake
	@make/need.sh pkg-config pkg-config
	@make/need.sh tclsh tcl
	PEF_ARCHIVE=$(ARCHIVE) PEF_WHEEL=$(WHEEL) PEF_PACKING=$(PACKING) tests/clients/dist/check.sh

test-aarch64: dist
	$(MAKE) --no-print-directory dist-aarch64-linux
	PEF_ARCHIVE=$(ARCHIVE) PEF_PACKING=$(PACKING) tests/clients/dist/emulated.sh \
	    $(subst $(SYSTEM),aarch64-linux,$(ARCHIVE))

# The tools of a portable build. Zig links against the symbols of an old glibc, and for other systems than its own.
ifdef PORTABLE
ifeq ($(OS),macos)
export MACOSX_DEPLOYMENT_TARGET := $(OLDEST_MACOS)
endif
RUST_PATH = $$(make/rust_for.sh $(TRIPLE) $(abspath $(TARGET_DIR)))
ZIG := $(PACKING)/bin/python -m ziglang
CARGO_ZIGBUILD = rust=$(RUST_PATH) && PATH="$$rust:$(PACKING)/bin:$$PATH" $(CARGO) zigbuild

ifneq ($(filter %-macos,$(THIS_SYSTEM)),)
$(if $(filter linux,$(OS)),$(error the builds for Linux are made on Linux))
CARGO_BUILD = $(CARGO) build --target $(TRIPLE)
CC := cc -arch $(APPLE_PROCESSOR)
else ifeq ($(OS),macos)
CARGO_BUILD = $(CARGO_ZIGBUILD) --target $(TRIPLE)
CC := $(ZIG) cc -s -target $(PROCESSOR)-macos.$(OLDEST_MACOS)
AR := $(ZIG) ar --format=darwin
LD := $(abspath $(TARGET_DIR))/ld64/bin/arm64-apple-darwin*-ld
$(BUILT)/sealed/libpef.a: | $(TARGET_DIR)/ld64
$(TARGET_DIR)/ld64:
	make/conda.sh $@ ld64_osx-arm64
else
CARGO_BUILD = $(CARGO_ZIGBUILD) --target $(TRIPLE).$(OLDEST_GLIBC)
CC := $(ZIG) cc -s -target $(PROCESSOR)-linux-gnu.$(OLDEST_GLIBC)
ifneq ($(SYSTEM),$(THIS_SYSTEM))
LD := $(PROCESSOR)-linux-gnu-ld
AR := $(PROCESSOR)-linux-gnu-ar
OBJCOPY := $(PROCESSOR)-linux-gnu-objcopy
$(BUILT)/sealed/libpef.a: | cross-binutils
.PHONY: cross-binutils
cross-binutils:
	make/need.sh $(LD) binutils-$(subst _,-,$(PROCESSOR))-linux-gnu
endif
endif
endif
