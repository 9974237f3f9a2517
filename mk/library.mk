# libpdecheck, shared and static. Both show only the functions of include/pdecheck.h.

RELEASE := $(shell sed -n 's/.*PDECHECK_RELEASE "\(.*\)"/\1/p' src/base/version.h)
SONAME = libpdecheck.so.0
OBJCOPY ?= objcopy
API_OBJECTS = $(filter $(BUILD)/src/api/%,$(CORE_OBJECTS))
LIBRARIES = $(BUILD)/$(SONAME) $(BUILD)/libpdecheck.so $(BUILD)/libpdecheck.a

all: $(LIBRARIES)

$(BUILD)/$(SONAME): $(API_OBJECTS) $(BUILD)/core.a src/api/exports.map
	$(CC) $(CFLAGS) $(LDFLAGS) -shared -Wl,-soname,$(SONAME) -Wl,--version-script=src/api/exports.map \
	    $(API_OBJECTS) $(BUILD)/core.a $(LIBS) -o $@

$(BUILD)/libpdecheck.so: $(BUILD)/$(SONAME)
	ln -sf $(SONAME) $@

# One object, so that the names that its parts share can be made local.
$(BUILD)/libpdecheck.a: $(API_OBJECTS) $(BUILD)/core.a
	$(LD) -r $^ -o $(BUILD)/libpdecheck.o
	$(OBJCOPY) --wildcard --keep-global-symbol='pdecheck_*' $(BUILD)/libpdecheck.o
	@rm -f $@
	$(AR) rcs $@ $(BUILD)/libpdecheck.o
