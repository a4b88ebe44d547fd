# The soundness test, which docs/soundness.md describes.

.PHONY: soundness

PROGRAMS := 10000
FIRST_SEED := 1

SOUNDNESS := $(BUILD)/soundness
SOUNDNESS_FOLDERS := tests/soundness $(addprefix tests/soundness/,generator compiler oracle)
SOUNDNESS_OBJECTS := $(call objects_in,$(SOUNDNESS_FOLDERS))

$(SOUNDNESS): $(SOUNDNESS_OBJECTS) $(call objects_in,base) $(BUILD)/libsafejvml.a
	$(call step,LINK) $(CC) $(CFLAGS) $(LDFLAGS) $^ $(LIBRARIES) -o $@

test: $(SOUNDNESS)

soundness: $(SOUNDNESS)
	$(SOUNDNESS) run $(PROGRAMS) $(FIRST_SEED)

-include $(SOUNDNESS_OBJECTS:.o=.d)
