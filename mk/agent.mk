# The agent, which is the class loader's native library too. It carries its own copy of the library.

AGENT := $(BUILD)/libsafejvml-agent.so
AGENT_OBJECTS := $(call objects_in,verifier/agent)

$(AGENT_OBJECTS) $(AGENT_OBJECTS:.o=.tidy): CPPFLAGS += -isystem "$(JAVA_HOME)/include" -isystem "$(JAVA_HOME)/include/linux"

$(AGENT): $(AGENT_OBJECTS) $(call objects_in,verifier/console base) \
          $(BUILD)/libsafejvml.a verifier/agent/exports.map
	$(call step,LINK) $(CC) -shared -Wl,--version-script=$(filter %.map,$^) $(CFLAGS) $(LDFLAGS) \
	    $(filter-out %.map,$^) $(LIBRARIES) -o $@

all: $(AGENT)

-include $(AGENT_OBJECTS:.o=.d)
