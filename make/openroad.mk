# `make test-openroad OPENROAD=command` runs the Tcl package in a real OpenROAD. The command takes a script.

OPENROAD ?= openroad -no_init -no_splash -exit
LINTS += lint-librelane

.PHONY: test-openroad lint-librelane need-tclsh
# Some builds of OpenROAD exit with 0 after an error, so each scenario ends by printing PASSED.
test-openroad: stage
	@for scenario in $(filter-out %/checks.tcl,$(wildcard tests/openroad/*.tcl)); do \
	    echo "$$scenario"; \
	    log=$$(TCLLIBPATH="$(STAGE)/lib/tcltk" $(OPENROAD) "$$scenario" 2>&1) \
	        && echo "$$log" | grep -qx PASSED || { echo "$$log"; exit 1; }; \
	done
	TCLLIBPATH="$(STAGE)/lib/tcltk" PEF_OPENROAD='$(OPENROAD)' $(PEF_PYTHON) -m pytest --quiet tests/openroad

lint-librelane:
	make/need.sh shellcheck shellcheck
	shellcheck examples/openroad/librelane.sh

# The Rust tests have Tcl read the script that is written for OpenROAD.
test-rust: need-tclsh
need-tclsh:
	make/need.sh tclsh tcl
