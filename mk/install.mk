# Installing, and the two kinds of package.

.PHONY: install uninstall dist deb distcheck

PREFIX := /usr/local
ROOT = $(DESTDIR)$(PREFIX)
RELEASE := safejvml-$(VERSION)

# Each is a file to install, and its place under PREFIX. The class loader finds the agent relative to its jar.
PROGRAMS_INSTALLED := $(COMMAND):bin/safejvml
DATA_INSTALLED := \
    $(BUILD)/libsafejvml.so:lib/libsafejvml.so.$(VERSION) \
    $(BUILD)/libsafejvml.a:lib/libsafejvml.a \
    $(BUILD)/libsafejvml-agent.so:lib/libsafejvml-agent.so \
    verifier/safejvml.h:include/safejvml.h \
    $(ANNOTATIONS_JAR):share/java/safejvml-annotations.jar \
    $(BUILD)/safejvml.1:share/man/man1/safejvml.1 \
    packaging/completion.bash:share/bash-completion/completions/safejvml \
    examples/library/findings.c:share/doc/safejvml/examples/library/findings.c \
    $(foreach page,README.md $(wildcard docs/*.* docs/*/*.*),$(page):share/doc/safejvml/$(page))
LINKS_INSTALLED := libsafejvml.so.$(VERSION):lib/$(SONAME) $(SONAME):lib/libsafejvml.so
PKG_CONFIG_FILE := lib/pkgconfig/safejvml.pc

source_of = $(word 1,$(subst :, ,$(1)))
place_of = $(word 2,$(subst :, ,$(1)))
for_each_file = $(foreach file,$(2),$(1) $(call source_of,$(file)) "$(ROOT)/$(call place_of,$(file))" &&) true
refresh_linker_cache = if [ -z "$(DESTDIR)" ] && [ "$$(id -u)" = 0 ]; then ldconfig; fi

$(BUILD)/safejvml.1: packaging/manual-page $(COMMAND)
	$(call step,MAN) $< $(COMMAND) >$@

install: all $(BUILD)/safejvml.1
	@$(call for_each_file,install -D -m 755,$(PROGRAMS_INSTALLED))
	@$(call for_each_file,install -D -m 644,$(DATA_INSTALLED))
	@$(call for_each_file,ln -sf,$(LINKS_INSTALLED))
	@printf '%s\n' 'prefix=$(PREFIX)' '' 'Name: safejvml' \
	    'Description: Checks compiled Java for data races and deadlocks' 'Version: $(VERSION)' \
	    'Cflags: -I$${prefix}/include' 'Libs: -L$${prefix}/lib -lsafejvml' 'Libs.private: $(LIBRARIES)' | \
	    install -D -m 644 /dev/stdin "$(ROOT)/$(PKG_CONFIG_FILE)"
	@$(refresh_linker_cache)
	@echo "Installed safejvml $(VERSION) under $(ROOT)"

uninstall:
	@rm -f $(foreach file,$(PROGRAMS_INSTALLED) $(DATA_INSTALLED) $(LINKS_INSTALLED),"$(ROOT)/$(call place_of,$(file))") \
	    "$(ROOT)/$(PKG_CONFIG_FILE)"
	@[ ! -d "$(ROOT)/share/doc/safejvml" ] || find "$(ROOT)/share/doc/safejvml" -type d -empty -delete
	@$(refresh_linker_cache)
	@echo "Removed safejvml from $(ROOT)"

dist:
	$(call step,TAR,$(BUILD)/$(RELEASE).tar.gz) mkdir -p $(BUILD) && \
	    git archive --prefix=$(RELEASE)/ -o $(BUILD)/$(RELEASE).tar.gz HEAD

deb: all $(BUILD)/safejvml.1
	@rm -rf $(BUILD)/deb
	@$(MAKE) --no-print-directory -f mk/goals.mk install DESTDIR=$(abspath $(BUILD))/deb/debian/safejvml PREFIX=/usr >/dev/null
	@packaging/deb $(BUILD)/deb $(VERSION)

distcheck: all
	@PYTHONPATH=tests/support:tests/install python3 -m unittest tests/install/from_clone.py
