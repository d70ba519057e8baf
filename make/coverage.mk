# make coverage   the lines that the tests run, by file; each file's own lines
#                 are then in build/coverage/report/

.PHONY: coverage

COVERAGE := $(BUILD)/coverage
COVERAGE_FLAGS := -O1 -fprofile-instr-generate -fcoverage-mapping
COVERED = $(COVERAGE)/rosser \
  $(addprefix -object ,$(UNIT_TESTS:$(BUILD)/%=$(COVERAGE)/%)) \
  -instr-profile $(COVERAGE)/tests.profdata src cli

# %4m makes the thousands of runs add their counts to a few files.
coverage:
	rm -rf $(COVERAGE)/profiles $(COVERAGE)/report
	-LLVM_PROFILE_FILE="$(abspath $(COVERAGE))/profiles/%4m.profraw" \
	  $(MAKE) test BUILD=$(COVERAGE) CC="$(CLANG)" CFLAGS="$(COVERAGE_FLAGS)"
	llvm-profdata merge -sparse $(COVERAGE)/profiles -o $(COVERAGE)/tests.profdata
	llvm-cov show -output-dir $(COVERAGE)/report $(COVERED)
	llvm-cov report -show-region-summary=false -show-branch-summary=false $(COVERED)
