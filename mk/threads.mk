# The command under ThreadSanitizer, on real jars.

.PHONY: threadcheck

THREADS_BUILD := $(BUILD)/threads
THREADS_JARS := $(addprefix /usr/share/java/,h2.jar guava.jar log4j-1.2.jar)

# Status 1 means findings. A race ends the run with 99.
threadcheck:
	@$(MAKE) -f mk/goals.mk $(THREADS_BUILD)/safejvml BUILD=$(THREADS_BUILD) CFLAGS='-O1 -g -fsanitize=thread'
	@for jar in $(THREADS_JARS); do for command in verify 'verify --strict' audit; do \
	    printf '  %-6s %s\n' TSAN "$$command $$jar"; \
	    TSAN_OPTIONS=exitcode=99:halt_on_error=1 $(THREADS_BUILD)/safejvml $$command --jobs 4 $$jar >/dev/null; \
	    test $$? -le 1 || exit 1; \
	done; done
	@echo "no races"
