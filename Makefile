GO ?= go
# Empty where there is no git or no history, as in an unpacked archive.
COMMIT := $(shell test -e .git && git rev-parse --short=12 HEAD 2>/dev/null)
COMMIT := $(if $(COMMIT),$(COMMIT)$(if $(shell git status --porcelain),-dirty))
STAMP := -X fovea/internal/version.linked=$(COMMIT)

LINTER_VERSION := 2.15.0
# The linter on the PATH if it is this version, else a copy in .tools, which git ignores.
OWN_LINTER := .tools/$(LINTER_VERSION)/golangci-lint
ifeq ($(shell golangci-lint version --short 2>/dev/null),$(LINTER_VERSION))
LINTER := $(shell command -v golangci-lint)
else
LINTER := $(OWN_LINTER)
endif

# The other programs that `make interop` tests against, and the checkers of Python.
VENV := .tools/interop

# The page's checkers, at the versions in scripts/jslint/package-lock.json.
JSLINT := .tools/jslint

# The real recordings and the peer decoder, which are not part of Fovea. `make bench` does without them.
SHARED ?= ../shared
PEER := .tools/peer

# The library's name changes with the version in its header.
SONAME := libfovea_overlay.so.$(shell awk '$$2 == "FOVEA_OVERLAY_VERSION" { print $$3 }' \
	overlay/libfovea/fovea_overlay.h)

MINGW ?= x86_64-w64-mingw32-gcc
FOR_WINDOWS := GOOS=windows GOARCH=amd64 CGO_ENABLED=1 CC=$(MINGW)
WINDOWS_FLAGS := -buildvcs=false -ldflags "$(STAMP) -s -extldflags=-static"

.PHONY: dist check-dist windows wine
.PHONY: build overlay demo recording test race fuzz bench interop lint lint-page clean

build:
	@sh scripts/setup.sh build
	@test -e fovea || echo "Building Fovea. The first build takes a minute or two." >&2
	$(GO) build -buildvcs=false -ldflags "$(STAMP)" -o fovea .

# The header that Go writes beside the library describes its inner functions, so ours replaces it.
# Its test builds it with the same flags for the compiler, and so the two share Go's cache.
overlay:
	@sh scripts/setup.sh build
	$(GO) build -buildvcs=false -buildmode=c-shared -ldflags "-extldflags=-Wl,-soname,$(SONAME)" \
		-o build/libfovea_overlay.so ./overlay/libfovea
	ln -sf libfovea_overlay.so build/$(SONAME)
	rm -f build/libfovea_overlay.h
	cp overlay/libfovea/fovea_overlay.h build/
	$(CC) -O2 -Wall -Wextra -Ibuild -o build/host examples/host/host.c \
		-Wl,-rpath,'$$ORIGIN' -lGL -lX11 -ldl -lm

# An archive and, on Debian and its kin, a package, in dist/.
dist: build overlay
	@sh scripts/setup.sh dist
	GO="$(GO)" sh packaging/linux.sh $(SONAME)

check-dist: dist
	sh packaging/check-linux.sh

# A zip in dist/, cross-compiled.
windows:
	@MINGW="$(MINGW)" sh scripts/setup.sh windows
	$(FOR_WINDOWS) $(GO) build $(WINDOWS_FLAGS) -o build/windows/fovea.exe .
	$(FOR_WINDOWS) $(GO) build $(WINDOWS_FLAGS) -buildmode=c-shared \
		-o build/windows/fovea_overlay.dll ./overlay/libfovea
	$(FOR_WINDOWS) GO="$(GO)" sh packaging/windows.sh $(or $(COMMIT),unknown)

# Tries that zip under Wine.
wine: windows
	@sh scripts/setup.sh wine
	$(FOR_WINDOWS) GO="$(GO)" sh scripts/loopback-only.sh sh packaging/check-windows.sh

demo: build
	./fovea demo

# The README's recording of the demo, on a screen of its own, and the test of its flashes.
recording:
	@sh scripts/setup.sh recording
	xvfb-run --auto-servernum --server-args='-screen 0 1920x1080x24 -nolisten tcp' \
		$(GO) run ./internal/demo/recorder -out docs/demo.gif
	$(GO) test -count=1 -v -run Recording ./internal/demo

# The longest package goes first, so that it does not run alone at the end.
test:
	@sh scripts/setup.sh test
	$(GO) test ./internal/systemtest ./...

PACKAGES ?= ./...

# The race detector makes the decoder's arithmetic some ten times slower.
race:
	@sh scripts/setup.sh test
	$(GO) test -race -timeout 90m $(PACKAGES)

# Every fuzz target in PACKAGES, for FUZZTIME each. `make test` runs only their seeds.
FUZZTIME ?= 30s
fuzz:
	@sh scripts/setup.sh test
	@GO="$(GO)" sh scripts/fuzz.sh $(FUZZTIME) $(PACKAGES)

# Every figure of speed beside its bar. PARTS names some of them, as in PARTS="training frame".
bench: build $(if $(wildcard $(SHARED)/tools/peers.py),$(PEER)/installed)
	@$(GO) run ./internal/bench -go "$(GO)" -shared "$(SHARED)" -python $(PEER)/bin/python $(PARTS)

$(PEER)/installed: scripts/peer-requirements.txt
	@sh scripts/setup.sh peer
	python3 -m venv --clear $(PEER)
	$(PEER)/bin/python -m pip install --quiet --disable-pip-version-check --requirement $<
	touch $@

# The tests against pyxdf, MNE and MNE-BIDS, and against the real liblsl and BrainFlow. Those two are kept
# off the network. Their tests are compiled first, since no module can be downloaded in there.
interop: $(VENV)/installed
	@sh scripts/setup.sh interop
	$(VENV)/bin/ruff check --no-cache .
	$(VENV)/bin/ruff format --no-cache --check --exclude '*.md' .
	$(VENV)/bin/mypy --strict --cache-dir /dev/null examples/receive.py
	$(VENV)/bin/mypy --strict --cache-dir /dev/null --config-file internal/export/testdata/mypy.ini \
		internal/export/testdata/peer.py
	FOVEA_INTEROP_PYTHON="$(CURDIR)/$(VENV)/bin/python" \
		$(GO) test -count=1 -run '^TestInterop' ./internal/export
	$(GO) test -c -o .tools/lsl.test ./acquisition/lsl
	cd acquisition/lsl && FOVEA_INTEROP_PYTHON="$(CURDIR)/$(VENV)/bin/python" \
		sh ../../scripts/loopback-only.sh ../../.tools/lsl.test -test.run '^TestInterop' -test.timeout 5m
	$(GO) test -c -o .tools/ ./acquisition/brainflow ./internal/cli
	for tests in brainflow cli; do \
		VIRTUAL_ENV="$(CURDIR)/$(VENV)" FOVEA_BRAINFLOW= FOVEA_INTEROP_PYTHON="$(CURDIR)/$(VENV)/bin/python" \
			sh scripts/loopback-only.sh .tools/$$tests.test -test.run '^TestInterop' -test.timeout 5m || exit; \
	done

$(VENV)/installed: scripts/interop-requirements.txt
	@sh scripts/setup.sh interop
	python3 -m venv --clear $(VENV)
	$(VENV)/bin/python -m pip install --quiet --disable-pip-version-check --no-compile --requirement $<
	touch $@

lint: lint-page $(filter $(OWN_LINTER),$(LINTER))
	@sh scripts/setup.sh build
	@files=$$("$$($(GO) env GOROOT)/bin/gofmt" -l *.go */) && test -z "$$files" || \
		{ echo "Run gofmt -w on:" $$files >&2; exit 1; }
	$(GO) vet ./...
	"$(LINTER)" run ./...

lint-page: $(JSLINT)/installed
	$(JSLINT)/node_modules/.bin/tsc --project scripts/jslint
	$(JSLINT)/node_modules/.bin/eslint --config $(JSLINT)/eslint.config.js --max-warnings 0 assets/operator

# ESLint's settings are copied too, since they import from the packages beside them.
$(JSLINT)/installed: $(addprefix scripts/jslint/,package.json package-lock.json eslint.config.js)
	@sh scripts/setup.sh lint-page
	mkdir -p $(@D)
	cp $^ $(@D)
	cd $(@D) && npm ci --ignore-scripts --no-audit --no-fund
	touch $@

$(OWN_LINTER):
	@echo "Installing golangci-lint $(LINTER_VERSION) into $(@D). This takes a few minutes, once." >&2
	GOBIN="$(CURDIR)/$(@D)" \
		$(GO) install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v$(LINTER_VERSION)

clean:
	rm -rf fovea build dist .tools
