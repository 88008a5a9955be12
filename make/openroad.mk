# `make test-openroad OPENROAD=command` runs the Tcl package in a real OpenROAD. The command takes a script.

OPENROAD ?= openroad -no_init -no_splash -exit
TESTS += test-librelane
LINTS += lint-librelane

.PHONY: test-openroad test-librelane lint-librelane need-tclsh
# Some builds of OpenROAD exit with 0 after an error, so each scenario ends by printing PASSED.
test-openroad: stage
	@for scenario in $(filter-out %/checks.tcl,$(wildcard tests/openroad/*.tcl)); do \
	    echo "$$scenario"; \
	    log=$$(TCLLIBPATH="$(STAGE)/lib/tcltk" $(OPENROAD) "$$scenario" 2>&1) \
	        && echo "$$log" | grep -qx PASSED || { echo "$$log"; exit 1; }; \
	done

test-librelane: stage
	make/need.sh jq jq
	cd examples/openroad && PATH="$(STAGE)/bin:$$PATH" ./librelane.sh librelane.json chip.def --lef chip.lef --halo 2 \
	    | jq --exit-status '.MACROS.SRAM_WIDE | .gds and (.instances["tile[0]/ram"].location | length == 2)'

lint-librelane:
	make/need.sh shellcheck shellcheck
	shellcheck examples/openroad/librelane.sh

# The Rust tests have Tcl read the script that is written for OpenROAD.
test-rust: need-tclsh
need-tclsh:
	make/need.sh tclsh tcl
