# The command, the libraries and the annotations jar.

CFLAGS ?= -O2 -g
OBJCOPY ?= objcopy
LANGUAGE_FLAGS := -std=c11 -D_POSIX_C_SOURCE=200809L -I. -I$(BUILD) -Wall -Wextra -Wconversion -Werror
LIBRARIES := -lzip -ldeflate -ljansson -lcadical -lstdc++ -lm -pthread

VERSION := $(shell sed -n 's/^ *return "\([0-9.]*\)";/\1/p' verifier/safejvml.c)
# safejvml.h only ever grows, so this never changes.
SONAME := libsafejvml.so.0

COMMAND := $(BUILD)/safejvml
ANNOTATIONS_JAR := $(BUILD)/safejvml-annotations.jar

objects_in = $(patsubst %.c,$(BUILD)/%.o,$(wildcard $(addsuffix /*.c,$(1) $(foreach layer,$(1),$(PARTS_$(layer))))))

# Folders that belong to a layer.
PARTS_verifier/rules := verifier/rules/owners verifier/rules/order
PARTS_verifier/infer += verifier/infer/deadlocks
PARTS_verifier/infer += verifier/infer/proposals
PARTS_verifier/infer += verifier/infer/observed
PARTS_verifier := verifier/loading
PARTS_verifier/agent := verifier/agent/jvm verifier/agent/recording

# Each layer may use only those before it.
LAYERS := base classfile annotations jdk-stubs verifier/program verifier/flow verifier/rules verifier/infer \
          verifier/report verifier

$(BUILD)/%.o: %.c mk/product.mk
	$(call step,CC,$<) $(CC) $(LANGUAGE_FLAGS) -fPIC -fno-semantic-interposition -pthread -MMD -MP \
	    $(CPPFLAGS) $(CFLAGS) -c $< -o $@

# One object in which only safejvml_* stays global, so that neither library clashes with its user's names.
$(BUILD)/libsafejvml.o: $(call objects_in,$(LAYERS))
	$(call step,LD) $(LD) -r $^ -o $@ && $(OBJCOPY) --wildcard --keep-global-symbol='safejvml_*' $@

$(BUILD)/libsafejvml.a: $(BUILD)/libsafejvml.o
	$(call step,AR) $(AR) rcs $@ $^

$(BUILD)/libsafejvml.so: $(BUILD)/libsafejvml.o
	$(call step,LINK) $(CC) -shared -Wl,-soname,$(SONAME),--exclude-libs,ALL $(CFLAGS) $(LDFLAGS) $^ \
	    $(LIBRARIES) -o $@ && ln -sf $(@F) $(@D)/$(SONAME)

# Loading the shared C++ runtime, which only CaDiCaL needs, would be a twentieth of a typical run.
$(COMMAND): $(call objects_in,verifier/cli verifier/console base) $(BUILD)/libsafejvml.a
	$(call step,LINK) $(CC) $(CFLAGS) $(LDFLAGS) $^ $(LIBRARIES:-lstdc++=-l:libstdc++.a) -o $@

# Compiles the .java prerequisites, with the further flags $(1), into the target X.jar, by way of the folder
# X. Newer JDKs warn that release 8 is old, hence -options.
java_archive = $(call step,JAVAC) rm -rf $(basename $@) && \
    "$(JAVA_HOME)/bin/javac" --release 8 -g -encoding UTF-8 -Xlint:all,-options -Werror $(1) \
        -d $(basename $@) $(filter %.java,$^) && \
    "$(JAVA_HOME)/bin/jar" cf $@ -C $(basename $@) .

$(ANNOTATIONS_JAR): $(wildcard annotations/java/safejvml/*.java verifier/agent/java/safejvml/*.java)
	$(call java_archive)

-include $(patsubst %.o,%.d,$(call objects_in,$(LAYERS) verifier/cli verifier/console))
