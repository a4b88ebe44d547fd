# Tests, sanitizers and linters.

.PHONY: test sanitize lint

CHECK_LIBRARIES = $(shell pkg-config --libs check)
TEST_OBJECTS := $(call objects_in,tests/support tests/unit/*)
UNIT_TESTS := $(patsubst %.c,$(BUILD)/%,$(wildcard tests/unit/*/*_test.c))

# The layers of list $(2) up to the one whose folder is named $(1).
layers_through = $(if $(2),$(firstword $(2)) \
    $(if $(filter $(1),$(notdir $(firstword $(2)))),,$(call layers_through,$(1),$(wordlist 2,99,$(2)))))

# What the tests in tests/unit/LAYER/ may use: that layer, those before it, and the helpers beside them.
$(BUILD)/tests/unit/%/layers.a: \
        $$(filter-out $$(addsuffix .o,$$(UNIT_TESTS)),$$(call objects_in,tests/support tests/unit/$$*)) \
        $$(call objects_in,$$(call layers_through,$$*,$$(LAYERS)))
	$(call step,AR) rm -f $@ && $(AR) qc $@ $^

$(UNIT_TESTS): %: %.o $$(@D)/layers.a
	$(call step,LINK) $(CC) $(CFLAGS) $(LDFLAGS) $^ $(LIBRARIES) $(CHECK_LIBRARIES) -o $@

test: all $(UNIT_TESTS)
	@tests/run-all $(if $(QUICK),--quick) $(ONLY)

# A sanitizer's report must not pass for exit status 1, which means findings.
sanitize:
	@ASAN_OPTIONS=exitcode=99:allocator_may_return_null=1 UBSAN_OPTIONS=exitcode=99:print_stacktrace=1 \
	    $(MAKE) -f mk/goals.mk test BUILD=$(BUILD)/sanitize \
	    CFLAGS='-O1 -g -fno-omit-frame-pointer -fsanitize=address,undefined -fno-sanitize-recover=all'

C_FOLDERS := $(foreach layer,$(LAYERS) verifier/console verifier/cli verifier/agent,$(layer) $(PARTS_$(layer))) \
             jdk-stubs/generate tests/support tests/unit/* tests/fuzz $(SOUNDNESS_FOLDERS) examples/*
$(BUILD)/examples/%: CPPFLAGS += -Iverifier

C_SOURCES := $(wildcard $(addsuffix /*.c,$(C_FOLDERS)))
C_HEADERS := $(wildcard $(addsuffix /*.h,$(C_FOLDERS)))

# The static analyzer's default budget, 225,000 states a function, would be most of the time of CI.
ANALYZER_BUDGET := -Xclang -analyzer-config -Xclang max-nodes=6000

# The object stands for the headers that the source includes.
$(BUILD)/%.tidy: %.c $(BUILD)/%.o .clang-tidy
	$(call step,TIDY,$<) clang-tidy --quiet $< -- $(LANGUAGE_FLAGS) $(CPPFLAGS) $(ANALYZER_BUDGET) \
	    -fno-caret-diagnostics && touch $@

.SECONDARY: $(C_SOURCES:%.c=$(BUILD)/%.o)

lint: $(C_SOURCES:%.c=$(BUILD)/%.tidy)
	@clang-format --dry-run --Werror $(C_SOURCES) $(C_HEADERS)
	@echo "$(words $(C_SOURCES) $(C_HEADERS)) files are clean"

-include $(TEST_OBJECTS:.o=.d)
