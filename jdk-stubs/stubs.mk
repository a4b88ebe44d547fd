# The data that embedded.c includes, and the generator of hierarchy.txt and methods.txt.

.PHONY: hierarchy

HIERARCHY_JDKS ?= $(JAVA_HOME)
HIERARCHY_GENERATOR := $(BUILD)/jdk-stubs/generate/hierarchy

$(BUILD)/jdk-stubs/lines.inc: jdk-stubs/index-lines jdk-stubs/hierarchy.txt jdk-stubs/methods.txt
	$(call step,INDEX) $^ >$@

$(BUILD)/jdk-stubs/embedded.o: $(BUILD)/jdk-stubs/lines.inc $(wildcard jdk-stubs/*.locks)

$(HIERARCHY_GENERATOR): $(call objects_in,jdk-stubs/generate base classfile)
	$(call step,LINK) $(CC) $(CFLAGS) $(LDFLAGS) $^ $(LIBRARIES) -o $@

hierarchy: $(HIERARCHY_GENERATOR)
	jdk-stubs/generate/merge $< jdk-stubs $(HIERARCHY_JDKS)

$(BUILD)/tests/unit/jdk-stubs/layers.a: $(BUILD)/jdk-stubs/generate/jdk.o $(BUILD)/jdk-stubs/generate/quiet.o

-include $(patsubst %.o,%.d,$(call objects_in,jdk-stubs/generate))
