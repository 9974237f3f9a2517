# make install      under PREFIX (/usr/local), staged in DESTDIR if that is given
# make uninstall
# make dist         pdecheck-RELEASE.tar.gz: the files that git tracks, or all the sources without git
# make distcheck    build, install and run from that tarball, and from a clone, with the sources gone

PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
TARBALL = pdecheck-$(RELEASE).tar.gz

.PHONY: install uninstall dist distcheck

# Each calls $(1) with a file's mode, its source, and the folder that it goes to.
define each_installed
	$(call $(1),755,$(BUILD)/pdecheck,$(PREFIX)/bin)
	$(call $(1),644,include/pdecheck.h,$(PREFIX)/include)
	$(call $(1),644,$(BUILD)/$(SONAME),$(LIBDIR))
	$(call $(1),644,$(BUILD)/libpdecheck.a,$(LIBDIR))
	$(call $(1),644,share/pdecheck.1,$(PREFIX)/share/man/man1)
	$(call $(1),644,share/completions/pdecheck,$(PREFIX)/share/bash-completion/completions)
	$(call $(1),644,share/case.schema.json,$(PREFIX)/share/pdecheck)
endef
install_file = install -D -m $(1) $(2) "$(DESTDIR)$(3)/$(notdir $(2))"
remove_file = rm -f "$(DESTDIR)$(3)/$(notdir $(2))"

# pkg-config wants a backslash before a blank.
empty :=
pc_path = $(subst $(empty) ,\\ ,$(subst &,\&,$(1)))

install: all
	$(call each_installed,install_file)
	ln -sf $(SONAME) "$(DESTDIR)$(LIBDIR)/libpdecheck.so"
	sed -e 's|@PREFIX@|$(call pc_path,$(PREFIX))|' -e 's|@LIBDIR@|$(call pc_path,$(LIBDIR))|' \
	    -e 's|@RELEASE@|$(RELEASE)|' -e 's|@LIBS@|$(LIBS)|' share/pdecheck.pc.in \
	    | install -D -m 644 /dev/stdin "$(DESTDIR)$(LIBDIR)/pkgconfig/pdecheck.pc"

uninstall:
	$(call each_installed,remove_file)
	rm -f "$(DESTDIR)$(LIBDIR)/libpdecheck.so" "$(DESTDIR)$(LIBDIR)/pkgconfig/pdecheck.pc"

dist:
	@mkdir -p $(BUILD)
	if [ -e .git ]; then git ls-files -z; else \
	    find . ! -type d ! -path './$(BUILD)/*' ! -name '*.tar.gz' -printf '%P\0'; fi > $(BUILD)/dist-files
	tar --create --gzip --file $(TARBALL) --owner=0 --group=0 --numeric-owner \
	    --transform 's|^|pdecheck-$(RELEASE)/|S' --null --files-from $(BUILD)/dist-files
	@echo $(TARBALL)

distcheck: dist
	sh tests/install/distcheck.sh $(TARBALL) $(JOBS)
