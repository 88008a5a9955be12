# The checks of the readers, the writers and the command that cargo does not run by itself.

LINTS += lint-fuzz

.PHONY: options-page lint-fuzz

options-page:
	PEF_WRITE_OPTIONS_PAGE=1 $(CARGO) test --locked --test options_page_is_current

lint-fuzz:
	make/need.sh shellcheck shellcheck
	shellcheck fuzz/run
	$(CARGO) fmt --manifest-path fuzz/Cargo.toml --check
	cp Cargo.lock fuzz
	$(CARGO) clippy --manifest-path fuzz/Cargo.toml --target-dir $(TARGET_DIR) --no-default-features -- -D warnings
