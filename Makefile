# `make` builds, `make test` installs what the tests lack and runs them, `make lint` checks the source.
# Each file of make/ adds its own targets to TESTS and LINTS.

CARGO ?= cargo
TESTS := test-rust
LINTS := lint-rust

.PHONY: all test lint test-rust lint-rust
all:

include make/config.mk $(filter-out make/config.mk,$(sort $(wildcard make/*.mk)))

test: $(TESTS)
lint: $(LINTS)

test-rust:
	$(CARGO) test --locked

lint-rust:
	$(CARGO) fmt --check
	$(CARGO) clippy --locked --all-targets -- -D warnings
	$(CARGO) clippy --locked --no-default-features -- -D warnings
