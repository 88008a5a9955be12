# Checks of the installed product, each on a copy of `make dist` in a temporary folder.

CLIENT_TESTS := test-c test-cpp test-tcl test-same-positions test-install test-abi test-samples
TESTS += $(CLIENT_TESTS)
LINTS += lint-bindings lint-client-scripts lint-tcl

.PHONY: $(CLIENT_TESTS) client-tools abi-baseline test-cargo-package lint-bindings lint-client-scripts lint-tcl

client-tools:
	@make/need.sh c++ g++
	@make/need.sh cmake cmake
	@make/need.sh valgrind valgrind
	@make/need.sh abidiff abigail-tools
	@make/need.sh tclsh tcl

$(CLIENT_TESTS) abi-baseline: dist client-tools
$(CLIENT_TESTS) abi-baseline: export PEF_DIST = $(abspath $(TARGET_DIR))/$(DIST).tar.gz
$(CLIENT_TESTS) abi-baseline: export PEF_BUILT = $(abspath $(BUILT))

test-c test-cpp test-tcl:
	tests/clients/$(@:test-%=%)/check.sh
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
	@make/need.sh pkg-config pkg-config
	@pkg-config --exists $(TCL) || make/need.sh /usr/include/tcl/tcl.h tcl-dev
	$(CC) -std=c99 $(STRICT) -Wno-sign-conversion $(TCL_CFLAGS) bindings/tcl/*.c
	$(CXX) -std=c++17 $(STRICT) -Iinclude -x c++ bindings/cpp/pef.hpp
	$(CXX) -std=c++20 $(STRICT) -Iinclude -x c++ bindings/cpp/pef.hpp
	rustfmt --check --edition 2024 tests/clients/same_positions/design.rs

lint-client-scripts:
	@make/need.sh shellcheck shellcheck
	shellcheck -x .ci/run make/*.sh tests/abi/*.sh tests/clients/*.sh tests/clients/*/*.sh

target/tclint/bin/tclint:
	python3 -c 'import ensurepip' 2>/dev/null || make/need.sh /usr/share/doc/python3-venv python3-venv
	python3 -m venv target/tclint
	target/tclint/bin/pip install --quiet --disable-pip-version-check tclint==0.9.0

lint-tcl: target/tclint/bin/tclint
	$< --style-line-length 110 $$(find bindings examples tests -name '*.tcl' -o -name '*.test')
