# The Python package. Its tests run on the wheel, installed beside the real LibreLane.

TESTS += test-python
LINTS += lint-python

VENV := $(abspath $(TARGET_DIR))/python
WHEELS := $(abspath $(TARGET_DIR))/test-wheel
PIP := $(VENV)/bin/pip --quiet --disable-pip-version-check
PYTHON_SOURCES := pyproject.toml $(shell find bindings/python -name '*.py' -o -name '*.tcl')
export PEF_PYTHON := $(VENV)/bin/python
export PYTHONDONTWRITEBYTECODE := 1

.PHONY: wheel python-package test-python test-pip-install lint-python bench-python

$(VENV)/tools.stamp: tests/python/requirements.txt
	make/need.sh python3 python3
	python3 -c 'import ensurepip' 2>/dev/null || make/need.sh /usr/share/doc/python3-venv python3-venv
	python3 -c 'import tkinter' 2>/dev/null || make/need.sh /usr/share/doc/python3-tk python3-tk
	python3 -m venv $(VENV)
	$(PIP) install --requirement $<
	touch $@

# In a folder of its own, as the wheel's library is not the one that `make install` takes.
wheel: $(VENV)/tools.stamp
	PATH="$(VENV)/bin:$$PATH" maturin build --release --target-dir $(TARGET_DIR)/wheel --out $(TARGET_DIR)/wheels

python-package: $(VENV)/package.stamp
$(VENV)/package.stamp: $(VENV)/tools.stamp $(RUST_SOURCES) $(PYTHON_SOURCES)
	rm -rf $(WHEELS)
	PATH="$(VENV)/bin:$$PATH" maturin build --quiet --profile dev --out $(WHEELS)
	$(PIP) install --force-reinstall --no-deps $(WHEELS)/*.whl
	touch $@

test-same-positions test-samples test-openroad abi-baseline: python-package
bench-html: $(VENV)/tools.stamp
test-python: python-package
	make/need.sh jq jq
	PATH="$(VENV)/bin:$$PATH" pytest --quiet

# Not part of `make test`: it needs a git checkout, and builds every dependency again.
test-pip-install:
	tests/clients/pip.sh

lint-python: python-package
	$(VENV)/bin/ruff check
	$(VENV)/bin/ruff format --check
	$(VENV)/bin/mypy bindings/python $(wildcard examples/*.py benches/*.py)
	$(CARGO) clippy --locked --features wheel -- -D warnings

bench-python: wheel
	$(PIP) install --force-reinstall --no-deps $(TARGET_DIR)/wheels/*-$(VERSION)-*.whl
	rm -f $(VENV)/package.stamp
	$(CARGO) bench --quiet --locked --bench ffi
	$(PEF_PYTHON) benches/bulk.py
