# Measurements. docs/results.md has their figures.

.PHONY: results bench-kernels

# Rewrites the tables of docs/results.md, or those named in TABLES. That page says what the folder holds.
results:
	$(if $(BENCHMARKS),,$(error give the folder of benchmarks as BENCHMARKS=FOLDER))
	$(CARGO) bench --locked --bench results -- "$(abspath $(BENCHMARKS))" $(TABLES)

# The kernels are plain loops that the compiler vectorizes, so the scalar ones are the same source.
bench-kernels:
	@echo Scalar
	@RUSTFLAGS='-C no-vectorize-loops -C no-vectorize-slp' \
	    $(CARGO) bench --quiet --locked --bench kernels --target-dir $(TARGET_DIR)/scalar
	@echo SIMD
	@$(CARGO) bench --quiet --locked --bench kernels
