# `make test-openroad OPENROAD=command` runs the Tcl package in a real OpenROAD. The command takes a script.

OPENROAD ?= openroad -no_init -no_splash -exit
LINTS += lint-librelane

.PHONY: test-openroad test-flow-scripts lint-librelane need-tclsh
# Some builds of OpenROAD exit with 0 after an error, so each scenario ends by printing PASSED.
test-openroad: stage
	@for scenario in $(filter-out %/checks.tcl,$(wildcard tests/openroad/*.tcl)); do \
	    echo "$$scenario"; \
	    log=$$(TCLLIBPATH="$(STAGE)/lib/tcltk" $(OPENROAD) "$$scenario" 2>&1) \
	        && echo "$$log" | grep -qx PASSED || { echo "$$log"; exit 1; }; \
	done
	TCLLIBPATH="$(STAGE)/lib/tcltk" PEF_OPENROAD='$(OPENROAD)' $(PEF_PYTHON) -m pytest --quiet tests/openroad

# ORFS is a checkout of OpenROAD-flow-scripts.
test-flow-scripts: stage
	$(if $(ORFS),,$(error give a checkout of OpenROAD-flow-scripts as ORFS=FOLDER))
	log=$$(TCLLIBPATH="$(STAGE)/lib/tcltk" SCRIPTS_DIR="$(abspath $(ORFS))/flow/scripts" \
	    MACRO_PLACEMENT_TCL="$$("$(STAGE)/bin/pef" where orfs)" $(OPENROAD) tests/openroad/flows/flow_scripts.tcl 2>&1); \
	    echo "$$log"; echo "$$log" | grep -qx PASSED

lint-librelane:
	make/need.sh shellcheck shellcheck
	shellcheck examples/openroad/librelane.sh

# The Rust tests have Tcl read the script that is written for OpenROAD.
test-rust: need-tclsh
need-tclsh:
	make/need.sh tclsh tcl
