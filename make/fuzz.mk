# make fuzz       runs each libFuzzer target for SECONDS=300, under ASan and
#                 UBSan; ONLY="terms rules" picks some
# make threads    separate contexts on separate threads, under ThreadSanitizer
# make allocations  fails every allocation of every command in turn
# make sizes      inputs a million deep and wide, and how their cost grows

.PHONY: fuzz fuzzer threads allocations sizes

SECONDS ?= 300
CLANG ?= clang
FUZZ_FLAGS := -O1 -g -fsanitize=address,undefined,fuzzer-no-link \
  -fno-sanitize-recover=all

$(BUILD)/fuzzer: $(patsubst %.c,$(BUILD)/%.o,$(wildcard tests/fuzz/*.c)) $(OBJECTS)
	$(CC) $(CFLAGS) $(LDFLAGS) -fsanitize=fuzzer $^ $(LIBS) -o $@

fuzzer:
	$(MAKE) $(BUILD)/fuzz/fuzzer BUILD=$(BUILD)/fuzz CC="$(CLANG)" CFLAGS="$(FUZZ_FLAGS)"

fuzz: fuzzer
	python3 -B tests/fuzz/campaign.py $(BUILD)/fuzz/fuzzer $(SECONDS) $(ONLY)

threads:
	$(MAKE) $(BUILD)/threads/tests/unit/test_threads BUILD=$(BUILD)/threads \
	  CC="$(CLANG)" CFLAGS="-O1 -g -fsanitize=thread"
	$(BUILD)/threads/tests/unit/test_threads

allocations: $(BUILD)/tests/unit/test_memory
	ROSSER_TRIES=0 ROSSER_JOB="$(ONLY)" $<

sizes: $(BUILD)/rosser
	PATH="$(abspath $(BUILD)):$$PATH" python3 -B tests/python/sizes.py --only "$(ONLY)"

-include $(wildcard $(BUILD)/tests/fuzz/*.d)
