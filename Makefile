# The logic is in scripts/; docs/install.md describes the targets and variables.

PREFIX ?= /usr/local
export PREFIX

.PHONY: help demo install uninstall test suite examples conformance tutorial lint docs \
	test-versions test-contrib test-package fast bench results

help: ## list the targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / { printf "make %-14s %s\n", $$1, $$2 }' Makefile

demo: ## install what is missing, build, and compare the schemes on a short run
	@scripts/demo.sh

install: ## install the command, its man pages and completions, and the library in PREFIX
	@scripts/install.sh

uninstall: ## remove them from PREFIX
	@scripts/install.sh --remove

test: ## run every test against the installed ns-3
	@scripts/test.sh

suite: ## run only the ns-3 test suite; ARGS go to ns-3's test runner
	@scripts/test-native.sh suite $(ARGS)

examples: ## build and run the C++ examples, or those that ARGS names
	@scripts/test-native.sh examples $(ARGS)

conformance: ## compare each scheme with ns-3's AODV in many small networks; takes ARGS
	@PROFILE=$${PROFILE:-release} scripts/test-native.sh conformance $(ARGS)

tutorial: ## follow docs/tutorial.md in a temporary folder
	@scripts/test-tutorial.sh

lint: ## check formatting, lints, types and licences
	@scripts/lint.sh

docs: ## build the API documentation of the C++ headers and the Rust crate
	@scripts/docs.sh

test-versions: ## test against ns-3 from the PyPI wheels, or only the VERSIONS named
	@scripts/test-versions.sh $(VERSIONS)

test-contrib: ## test as a contrib module in Debian's source package of ns-3
	@scripts/test-contrib.sh

test-package: ## test `cargo install` from git and from the crate's archive
	@scripts/test-package.sh

fast: ## build target/fast/aodvgw against an optimised ns-3
	@scripts/fast.sh

bench: ## measure CPU and memory beside ns-3's AODV
	@scripts/bench.sh

results: ## repeat the runs behind results/, or those that PARTS names; takes hours
	@scripts/results.sh $(PARTS)
