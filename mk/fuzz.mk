# The fuzz targets, which docs/fuzzing.md describes. Each is linked twice: with a small mutator for `make
# test`, and with libFuzzer for `make fuzz`.

.PHONY: fuzz libfuzzers

FUZZ_TARGETS := $(patsubst tests/fuzz/%_target.c,%,$(wildcard tests/fuzz/*_target.c))
SECONDS := 600
TARGETS := $(FUZZ_TARGETS)

FUZZ := $(BUILD)/tests/fuzz
FUZZ_SEEDS := $(FUZZ)/seeds.made
FUZZ_OBJECTS := $(call objects_in,tests/fuzz)
FUZZED_OBJECTS := $(FUZZ)/target.o $(call objects_in,$(LAYERS))

.SECONDARY: $(FUZZ_OBJECTS)

$(FUZZ)/%_mutator: $(FUZZ)/%_target.o $(FUZZ)/mutator.o $(FUZZED_OBJECTS)
	$(call step,LINK) $(CC) $(CFLAGS) $(LDFLAGS) $^ $(LIBRARIES) -o $@

$(FUZZ)/%_libfuzzer: $(FUZZ)/%_target.o $(FUZZED_OBJECTS)
	$(call step,LINK) $(CC) $(CFLAGS) -fsanitize=fuzzer $(LDFLAGS) $^ $(LIBRARIES) -o $@

$(FUZZ)/class_libfuzzer: $(FUZZ)/class_changes.o

$(FUZZ_SEEDS): tests/fuzz/make-seeds $(wildcard tests/cases/*/*) $(ANNOTATIONS_JAR) | $(COMMAND)
	$(call step,SEEDS) $< $(FUZZ)/seeds && touch $@

test: $(FUZZ_TARGETS:%=$(FUZZ)/%_mutator) $(FUZZ_SEEDS)

libfuzzers: $(TARGETS:%=$(FUZZ)/%_libfuzzer)

# The arena asks for gcc's macro, which clang does not define.
LIBFUZZER_FLAGS := -O1 -g -fno-omit-frame-pointer -fsanitize=address,undefined,fuzzer-no-link \
                   -fno-sanitize-recover=all -D__SANITIZE_ADDRESS__ -Wno-missing-field-initializers

fuzz: $(FUZZ_SEEDS)
	@$(MAKE) -f mk/goals.mk libfuzzers BUILD=$(BUILD)/fuzz CC=clang CFLAGS='$(LIBFUZZER_FLAGS)'
	@tests/fuzz/run $(BUILD)/fuzz $(FUZZ)/seeds $(SECONDS) $(TARGETS)

-include $(FUZZ_OBJECTS:.o=.d)
