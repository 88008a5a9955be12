# Checks of the installed product, each on a copy of `make stage` in a temporary folder.

CLIENT_TESTS := test-c test-cpp test-tcl test-same-positions test-install test-abi test-samples
TESTS += $(CLIENT_TESTS)
LINTS += lint-bindings lint-client-scripts lint-tcl

.PHONY: $(CLIENT_TESTS) client-tools tcl-headers abi-baseline test-cargo-package lint-bindings lint-client-scripts lint-tcl

client-tools:
	@make/need.sh c++ g++
	@make/need.sh cmake cmake
	@make/need.sh valgrind valgrind
	@make/need.sh abidiff abigail-tools
	@make/need.sh tclsh tcl
	@make/need.sh pkg-config pkg-config

# The headers of the Tcl that TCLSH runs.
TCL_INCLUDE ?= $$(pkg-config --variable=includedir tcl)
test-tcl: tcl-headers
tcl-headers: client-tools
	@[ -e "$(TCL_INCLUDE)/tcl.h" ] || make/need.sh /usr/include/tcl/tcl.h tcl-dev

$(CLIENT_TESTS) abi-baseline: stage client-tools
$(CLIENT_TESTS) abi-baseline: export PEF_STAGE = $(STAGE)
$(CLIENT_TESTS) abi-baseline: export PEF_BUILT = $(abspath $(BUILT))

test-c test-cpp:
	tests/clients/$(@:test-%=%)/check.sh
test-tcl:
	tests/clients/tcl/check.sh
	tests/clients/tcl/stubs.sh "$(TCL_INCLUDE)"
test-same-positions:
	tests/clients/same_positions/check.sh
test-install test-samples:
	tests/clients/$(@:test-%=%).sh
test-abi:
	tests/abi/check.sh
abi-baseline:
	tests/abi/check.sh --freeze

# Not part of `make test`: it needs a git checkout, and builds every dependency again.
test-cargo-package:
	tests/clients/cargo.sh

# The clients and examples are built with warnings as errors by their tests.
STRICT := -fsyntax-only -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Werror
lint-bindings:
	@make/need.sh c++ g++
	$(CC) $(STRICT) -Wno-sign-conversion $(TCL_CFLAGS) -DTCL_MAJOR=8 bindings/tcl/*.c
	$(CC) $(STRICT) -Wno-sign-conversion $(TCL_CFLAGS) -DTCL_MAJOR=9 bindings/tcl/*.c
	$(CXX) -std=c++17 $(STRICT) -Iinclude -x c++ bindings/cpp/pef.hpp
	$(CXX) -std=c++20 $(STRICT) -Iinclude -x c++ bindings/cpp/pef.hpp
	rustfmt --check --edition 2024 tests/clients/same_positions/design.rs

lint-client-scripts:
	@make/need.sh shellcheck shellcheck
	shellcheck -x .ci/run make/*.sh tests/abi/*.sh tests/clients/*.sh tests/clients/*/*.sh

target/tclint/bin/tclint:
	make/venv.sh target/tclint tclint==0.9.0

lint-tcl: target/tclint/bin/tclint
	$< --style-line-length 110 $$(find bindings examples tests -name '*.tcl' -o -name '*.test')
