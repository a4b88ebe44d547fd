# Type discovery's two folders: the agent's recorder, and the library's generalising.

PARTS_verifier/infer += verifier/infer/observed
OBSERVED_OBJECTS := $(call objects_in,verifier/infer/observed)
DISCOVERY_FOLDERS := verifier/infer/observed verifier/agent/recording
DISCOVERY_SOURCES := $(wildcard $(addsuffix /*.c,$(DISCOVERY_FOLDERS)))

$(BUILD)/libsafejvml.o: $(OBSERVED_OBJECTS)

C_SOURCES += $(DISCOVERY_SOURCES)
C_HEADERS += $(wildcard $(addsuffix /*.h,$(DISCOVERY_FOLDERS)))
lint: $(DISCOVERY_SOURCES:%.c=$(BUILD)/%.tidy)

-include $(OBSERVED_OBJECTS:.o=.d)

.PHONY: bench-discovery

bench-discovery: all
	@bench/discovery
