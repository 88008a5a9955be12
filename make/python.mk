# The Python package. Its tests run on the wheel, installed beside the real LibreLane.

TESTS += test-python
LINTS += lint-python

VENV := $(abspath $(TARGET_DIR))/python
WHEELS := $(abspath $(TARGET_DIR))/test-wheel
LIBRELANE_2 := $(abspath $(TARGET_DIR))/librelane-2
PIP := $(VENV)/bin/pip --quiet --disable-pip-version-check
export PEF_PYTHON := $(VENV)/bin/python
export PYTHONDONTWRITEBYTECODE := 1

.PHONY: python-package test-python test-pip-install lint-python bench-python

$(VENV)/tools.stamp: tests/python/requirements.txt
	make/venv.sh $(VENV) --requirement $<
	python3 -c 'import tkinter' 2>/dev/null || make/need.sh /usr/share/doc/python3-tk python3-tk
	touch $@

python-package: $(VENV)/tools.stamp stage
	rm -rf $(WHEELS)
	PEF_TREE="$(STAGE)" $(VENV)/bin/hatchling build --target wheel --directory $(WHEELS)
	$(PIP) install --force-reinstall --no-deps $(WHEELS)/*.whl

test-same-positions test-samples test-openroad abi-baseline: python-package
bench-html: $(VENV)/tools.stamp
test-python: python-package $(LIBRELANE_2)
	make/need.sh jq jq
	PATH="$(VENV)/bin:$$PATH" PEF_LIBRELANE_2=$(LIBRELANE_2) pytest --quiet

# The plugin must not break a LibreLane 2. This one borrows what else it needs from LibreLane 3.
$(LIBRELANE_2): | $(VENV)/tools.stamp
	$(PIP) install --no-deps --target $@ librelane==2.4.13 ioplace-parser==0.4.0

# Not part of `make test`: it needs a git checkout, and builds every dependency again.
test-pip-install:
	tests/clients/pip.sh

lint-python: $(VENV)/tools.stamp
	$(VENV)/bin/ruff check
	$(VENV)/bin/ruff format --check
	$(VENV)/bin/mypy bindings/python $(wildcard examples/*.py make/*.py benches/*.py)

bench-python: python-package
	$(CARGO) bench --quiet --locked --bench ffi
	$(PEF_PYTHON) benches/bulk.py
