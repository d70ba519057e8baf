# make install    takes PREFIX and DESTDIR, as `make uninstall` does
# make dist       build/rosser-VERSION.tar.gz, the sources
# make deb        build/rosser_VERSION_ARCH.deb
# make distcheck  tries all three, and a clone, outside this folder

VERSION := $(shell sed -n 's/.*define ROSSER_VERSION "\(.*\)"/\1/p' include/rosser.h)
PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
DATADIR ?= $(PREFIX)/share
DOCDIR ?= $(DATADIR)/doc/rosser
ZSHDIR ?= $(DATADIR)/zsh/site-functions
DOCUMENTS := README.md docs examples prelude rules

# $(call each_file,ACTION) calls ACTION with each file's mode, source and place.
define each_file
$(call $1,755,$(BUILD)/rosser,$(BINDIR)/rosser)
$(call $1,644,$(BUILD)/librosser.a,$(LIBDIR)/librosser.a)
$(call $1,644,$(BUILD)/$(SONAME),$(LIBDIR)/librosser.so.$(VERSION))
$(call $1,644,include/rosser.h,$(INCLUDEDIR)/rosser.h)
$(call $1,644,$(BUILD)/rosser.1,$(DATADIR)/man/man1/rosser.1)
$(call $1,644,packaging/completions/rosser.bash,$(DATADIR)/bash-completion/completions/rosser)
$(call $1,644,packaging/completions/rosser.zsh,$(ZSHDIR)/_rosser)
$(call $1,644,packaging/completions/rosser.fish,$(DATADIR)/fish/vendor_completions.d/rosser.fish)
$(call $1,644,LICENSE,$(DOCDIR)/copyright)
endef
install_file = install -D -m $1 $2 "$(DESTDIR)$3"
remove_file = rm -f "$(DESTDIR)$3"
under_prefix = $(subst $(PREFIX)/,$${prefix}/,$1)
LIBRARIES = "$(DESTDIR)$(LIBDIR)"

# Only a real installation by root can, and must, tell the dynamic linker.
refresh_linker = $(if $(DESTDIR),,@[ "$$(id -u)" -ne 0 ] || ldconfig || true)

.PHONY: install uninstall dist deb distcheck

all: $(BUILD)/rosser.1

$(BUILD)/manual: packaging/manual.c $(BUILD)/librosser.a
	$(CC) $(LANGUAGE) $(WARNINGS) $(CFLAGS) $(LDFLAGS) $^ $(LIBS) -o $@

$(BUILD)/rosser.1: $(BUILD)/manual packaging/rosser.1.in
	$< <packaging/rosser.1.in >$@

install: all
	$(call each_file,install_file)
	ln -sf librosser.so.$(VERSION) $(LIBRARIES)/$(SONAME)
	ln -sf $(SONAME) $(LIBRARIES)/librosser.so
	sed -e 's|@PREFIX@|$(PREFIX)|; s|@VERSION@|$(VERSION)|; s|@LIBS@|$(LIBS)|' \
	  -e 's|@LIBDIR@|$(call under_prefix,$(LIBDIR))|' \
	  -e 's|@INCLUDEDIR@|$(call under_prefix,$(INCLUDEDIR))|' \
	  packaging/rosser.pc.in | install -D -m 644 /dev/stdin $(LIBRARIES)/pkgconfig/rosser.pc
	cp -R $(DOCUMENTS) "$(DESTDIR)$(DOCDIR)"
	chmod -R u=rwX,go=rX "$(DESTDIR)$(DOCDIR)"
	$(refresh_linker)

uninstall:
	$(call each_file,remove_file)
	rm -f $(addprefix $(LIBRARIES)/,$(SONAME) librosser.so pkgconfig/rosser.pc)
	rm -rf $(addprefix "$(DESTDIR)$(DOCDIR)"/,$(DOCUMENTS))
	@rmdir "$(DESTDIR)$(DOCDIR)" 2>/dev/null || true
	$(refresh_linker)

dist:
	@scripts/make-dist rosser-$(VERSION) $(BUILD)

# The package links to the shared libedit, so that it gets the system's updates.
deb: all
	@scripts/require --for deb dpkg-deb:dpkg dpkg-shlibdeps:dpkg-dev
	@rm -rf $(BUILD)/deb
	@$(MAKE) -s install DESTDIR="$(abspath $(BUILD))/deb/debian/rosser" PREFIX=/usr \
	  ZSHDIR=/usr/share/zsh/vendor-completions
	@$(LINK_COMMAND) $(CLI_LIBS) $(LIBS) -o $(BUILD)/deb/debian/rosser/usr/bin/rosser
	@scripts/make-deb $(VERSION) $(BUILD)/deb $(BUILD)

distcheck: all
	@scripts/require --for packages python3:python3 g++:g++ git:git man:man-db \
	  pkg-config:pkgconf zsh:zsh fish:fish
	python3 tests/run.py --packages $(BUILD) $(ONLY)
