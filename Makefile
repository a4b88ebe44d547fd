# The front door. Goals run one after the other, each in a parallel make of its own (mk/goals.mk), so in
# `make deps test` nothing looks for a compiler or a JDK before `deps` has installed it.

define HELP
make              builds the command, the annotations jar and the libraries in $(BUILD)/
make deps GOAL    first installs the Debian packages that GOAL needs and this machine lacks
make demo         verifies a small example: one good class and one fault
make test         runs all tests; ONLY=WORD runs the suites whose name holds WORD
make soundness    tests `verify --strict` on PROGRAMS=10000 random programs
make lint         checks all C with clang-format and clang-tidy
make sanitize     runs the tests under ASan and UBSan, built in $(BUILD)/sanitize/; QUICK=1 omits the slowest
make bench        times the command and the agent; ONLY=jars, agent or scale; also bench-discovery
make threadcheck  runs the command on real jars under ThreadSanitizer
make fuzz         runs each libFuzzer target for SECONDS=600
make recipes      runs the Maven and Gradle recipes of the manual
make install      installs under PREFIX=/usr/local, below DESTDIR; also uninstall
make deb          builds a Debian package; also dist and distcheck
make hierarchy    regenerates the JDK's class hierarchy in jdk-stubs/
make clean        removes $(BUILD)/

Variables: BUILD, CC, CFLAGS, CPPFLAGS, LDFLAGS, JAVA_HOME.
endef

BUILD := build
GOALS := $(filter-out all deps clean help,$(MAKECMDGOALS))
JOBS = $(if $(filter -j%,$(MAKEFLAGS)),,-j$(shell getconf _NPROCESSORS_ONLN))

.NOTPARALLEL:
.PHONY: all deps clean help $(GOALS)

all $(GOALS): $(filter deps,$(MAKECMDGOALS))
	@$(MAKE) --no-print-directory $(JOBS) -f mk/goals.mk BUILD=$(BUILD) $@

deps:
	@scripts/deps $(GOALS)

clean:
	rm -rf $(BUILD)

help:
	@:$(info $(HELP))
