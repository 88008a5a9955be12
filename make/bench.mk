# Measurements. docs/results.md has their figures.

.PHONY: results quality bench-kernels

# Rewrites the tables of docs/results.md, or those named in TABLES. That page says what the folder holds.
results:
	$(if $(BENCHMARKS),,$(error give the folder of benchmarks as BENCHMARKS=FOLDER))
	$(CARGO) bench --locked --bench results -- "$(abspath $(BENCHMARKS))" $(TABLES)

# Compares wires and times with those of the commit BASE, or of the command BASE_PEF, on generated designs.
# SEEDS is their number in each family, and FAMILIES names some of those.
BASE_COMMIT = $(or $(shell git rev-parse --verify --quiet '$(BASE)^{commit}'),$(error \
    name a commit as BASE=COMMIT, or a command as BASE_PEF=PATH))
BASE_TREE = $(abspath $(TARGET_DIR))/quality/$(BASE_COMMIT)
quality:
ifndef BASE_PEF
	mkdir -p "$(BASE_TREE)"
	git archive $(BASE_COMMIT) | tar -x -C "$(BASE_TREE)"
	cd "$(BASE_TREE)" && $(CARGO) build --locked --profile $(PROFILE) --bin pef --target-dir target
endif
	$(CARGO) bench --locked --profile $(PROFILE) --bench quality -- \
	    "$(or $(abspath $(BASE_PEF)),$(BASE_TREE)/target/$(notdir $(BUILT))/pef)" $(SEEDS:%=--seeds %) $(FAMILIES)

# The kernels are plain loops that the compiler vectorizes, so the scalar ones are the same source.
bench-kernels:
	@echo Scalar
	@RUSTFLAGS='-C no-vectorize-loops -C no-vectorize-slp' \
	    $(CARGO) bench --quiet --locked --bench kernels --target-dir $(TARGET_DIR)/scalar
	@echo SIMD
	@$(CARGO) bench --quiet --locked --bench kernels
