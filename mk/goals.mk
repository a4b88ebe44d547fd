# All goals that the Makefile hands on.

MAKEFLAGS += --no-builtin-rules
.DELETE_ON_ERROR:
.SECONDEXPANSION:
.PHONY: all demo bench bench-discovery

JAVA_HOME := $(or $(JAVA_HOME),$(patsubst %/bin/javac,%,$(realpath $(shell command -v javac))))
export JAVA_HOME
export SAFEJVML_BUILD := $(abspath $(BUILD))

# `make V=1` shows each command in full.
step = $(if $(V),,@printf '  %-6s %s\n' $(1) $(or $(2),$@);) mkdir -p $(@D) &&

include mk/product.mk
include mk/soundness.mk
include mk/checks.mk
include $(filter-out $(MAKEFILE_LIST),$(wildcard mk/*.mk))
-include jdk-stubs/stubs.mk

all: $(COMMAND) $(ANNOTATIONS_JAR) $(BUILD)/libsafejvml.a $(BUILD)/libsafejvml.so

$(BUILD)/demo.jar: $(wildcard examples/shop/*.java) $(ANNOTATIONS_JAR)
	$(call java_archive,-cp $(ANNOTATIONS_JAR))

show_and_run = @printf '\n$$ %s\n' '$(1)'; $(1)

# Cart holds a fault on purpose, so its findings (status 1) do not fail the goal.
demo: $(COMMAND) $(BUILD)/demo.jar
	$(call show_and_run,$(COMMAND) verify $(BUILD)/demo/shop/Stock.class)
	$(call show_and_run,$(COMMAND) verify $(BUILD)/demo/shop/Cart.class) || test $$? -eq 1

bench: all
	@bench/run $(ONLY)

bench-discovery: all
	@bench/discovery
