# The data that embedded.c includes, and the generator of hierarchy.txt.

.PHONY: hierarchy

HIERARCHY_JDKS ?= $(JAVA_HOME)
HIERARCHY_GENERATOR := $(BUILD)/jdk-stubs/generate/hierarchy

$(BUILD)/jdk-stubs/embedded.o: jdk-stubs/hierarchy.txt $(wildcard jdk-stubs/*.locks)

$(HIERARCHY_GENERATOR): $(call objects_in,jdk-stubs/generate base classfile)
	$(call step,LINK) $(CC) $(CFLAGS) $(LDFLAGS) $^ $(LIBRARIES) -o $@

hierarchy: $(HIERARCHY_GENERATOR)
	jdk-stubs/generate/merge $< jdk-stubs/hierarchy.txt $(HIERARCHY_JDKS)

-include $(BUILD)/jdk-stubs/generate/main.d
