# The shared library, the examples and the test suites, against an installed ns-3.
#
# `native` in scripts/common.sh runs this after cargo. The library is linked from the objects that
# build.rs compiled for the command, so no C++ file is compiled twice.

include $(CARGO_OUT)/variables.mk

OUT := $(CARGO_DIR)/native
NAME := ns3-aodv-gateway
LIBRARY := $(OUT)/lib/lib$(NAME).so
RUNNER := $(OUT)/bin/test-runner
CONFORMANCE := $(OUT)/bin/conformance

PARTS := model helper scenario
HEADERS := $(wildcard $(PARTS:%=cpp/%/*.h))
SOURCES := $(wildcard $(PARTS:%=cpp/%/*.cc))
OBJECTS := $(addprefix $(CARGO_OUT)/objects/,$(subst /,-,$(SOURCES:cpp/%.cc=%.o)))
CORE := $(CARGO_DIR)/libaodv_gateway.a
MODULE_HEADER := $(OUT)/include/ns3/aodv-gateway-module.h

EXAMPLES := $(patsubst examples/%.cc,$(OUT)/bin/%,$(wildcard examples/aodv-gateway-*.cc))
TESTS := $(patsubst %.cc,$(OUT)/%.o,build-support/test-runner.cc $(wildcard cpp/test/*.cc))
CONFORMANCE_PARTS := $(patsubst %.cc,$(OUT)/%.o,$(wildcard cpp/conformance/*.cc))

# __has_include would also find the wave module of another ns-3, in /usr/include.
DEFINES := $(if $(findstring -wave,$(filter -l%,$(NS3_LIBS))),-DAODVGW_HAS_WAVE)
INCLUDES := -I$(CARGO_OUT)/include -I$(OUT)/include
COMPILE := $(CXX) $(NS3_CXXFLAGS) $(DEFINES) $(INCLUDES) -Wall -Wextra $(CXXFLAGS)
USE_LIBRARY := -Wl,--as-needed -L$(OUT)/lib -Wl,-rpath,$(OUT)/lib -l$(NAME) $(NS3_LIBS)

.PHONY: library examples suite conformance stage always
.SECONDARY:
.DELETE_ON_ERROR:

library: $(LIBRARY)
examples: $(EXAMPLES) $(LIBRARY)
suite: $(RUNNER) $(LIBRARY)
conformance: $(CONFORMANCE) $(LIBRARY)

# $(call update,FILE) copies its input to FILE, but leaves an equal file and its time alone.
update = (mkdir -p $(dir $1) && cat >$1.new && { cmp -s $1.new $1 && rm $1.new || mv $1.new $1; })

# Hiding the archive's symbols lets the linker drop the command's Rust, which is most of it.
$(LIBRARY): $(OBJECTS) $(CORE)
	mkdir -p $(@D)
	$(CXX) -shared -o $@ $^ -Wl,-soname,$(@F),--exclude-libs,ALL,--gc-sections,--as-needed \
		-Wl,-z,defs,--strip-debug $(NS3_LIBS) -pthread -ldl $(LDFLAGS)

$(MODULE_HEADER): always
	{ echo '#pragma once'; printf '#include "ns3/%s"\n' $(sort $(notdir $(HEADERS))); } \
		| $(call update,$@)

$(OUT)/command: always
	echo '$(COMPILE)' | $(call update,$@)

$(OUT)/%.o: %.cc $(OUT)/command | $(MODULE_HEADER)
	echo '   Compiling $<'
	mkdir -p $(@D)
	$(COMPILE) -MMD -MP -c $< -o $@

# Its copies of ns-3's templates stand in for the libraries' own, so they must not be slow.
$(CONFORMANCE_PARTS): private COMPILE += -O1

# The library is found at run time, so a change in it needs no new link.
$(OUT)/bin/%: $(OUT)/examples/%.o | $(LIBRARY)
	mkdir -p $(@D)
	$(CXX) -o $@ $< $(USE_LIBRARY) $(LDFLAGS)

$(OUT)/test-list: always
	echo '$(TESTS)' | $(call update,$@)

$(RUNNER): $(TESTS) $(OUT)/test-list | $(LIBRARY)
	mkdir -p $(@D)
	$(CXX) -o $@ $(TESTS) $(USE_LIBRARY) $(LDFLAGS)

$(CONFORMANCE): $(CONFORMANCE_PARTS) | $(LIBRARY)
	mkdir -p $(@D)
	$(CXX) -o $@ $^ $(USE_LIBRARY) $(LDFLAGS)

# $(call completions,SHELL,FILE) puts them where that shell looks, under share/.
completions = mkdir -p '$(STAGE)/share/$(dir $2)' && $(CARGO_DIR)/aodvgw completions $1 >'$(STAGE)/share/$2'

# Lays out under STAGE what `make install` puts in PREFIX.
stage: $(LIBRARY) $(MODULE_HEADER)
	install -D -m 755 -t '$(STAGE)/bin' $(CARGO_DIR)/aodvgw
	install -D -m 755 -t '$(STAGE)/lib' $(LIBRARY)
	install -D -m 644 -t '$(STAGE)/include/ns3' $(HEADERS) $(MODULE_HEADER)
	mkdir -p '$(STAGE)/lib/pkgconfig'
	sed -e 's|@PREFIX@|$(PREFIX)|' -e 's|@VERSION@|$(VERSION)|' \
		-e 's|@NS3_VERSION@|$(NS3_VERSION)|' -e 's|@NS3_CXXFLAGS@|$(NS3_CXXFLAGS)|' \
		-e 's|@NS3_LIBS@|$(NS3_LIBS)|' build-support/$(NAME).pc.in \
		>'$(STAGE)/lib/pkgconfig/$(NAME).pc'
	$(CARGO_DIR)/aodvgw man --out '$(STAGE)/share/man/man1'
	$(call completions,bash,bash-completion/completions/aodvgw)
	$(call completions,zsh,zsh/site-functions/_aodvgw)
	$(call completions,fish,fish/vendor_completions.d/aodvgw.fish)

-include $(wildcard $(OUT)/examples/*.d $(OUT)/cpp/*/*.d)
