GO ?= go
# Empty where there is no git or no history, as in an unpacked archive.
COMMIT := $(shell test -e .git && git describe --always --dirty --exclude '*' 2>/dev/null)

LINTER_VERSION := 2.15.0
# The linter on the PATH if it is this version, else a copy in .tools, which git ignores.
OWN_LINTER := .tools/$(LINTER_VERSION)/golangci-lint
ifeq ($(shell golangci-lint version --short 2>/dev/null),$(LINTER_VERSION))
LINTER := $(shell command -v golangci-lint)
else
LINTER := $(OWN_LINTER)
endif

.PHONY: build demo test lint clean

build:
	@sh scripts/setup.sh build
	@test -e fovea || echo "Building Fovea. The first build takes a minute or two." >&2
	$(GO) build -buildvcs=false -ldflags "-X fovea/internal/cli.commit=$(or $(COMMIT),unknown)" -o fovea .

demo: build
	./fovea demo

test:
	@sh scripts/setup.sh test
	$(GO) test ./...

lint: $(filter $(OWN_LINTER),$(LINTER))
	@sh scripts/setup.sh build
	@files=$$("$$($(GO) env GOROOT)/bin/gofmt" -l .) && test -z "$$files" || \
		{ echo "Run gofmt -w on:" $$files >&2; exit 1; }
	$(GO) vet ./...
	"$(LINTER)" run ./...

$(OWN_LINTER):
	@echo "Installing golangci-lint $(LINTER_VERSION) into $(@D). This takes a few minutes, once." >&2
	GOBIN="$(CURDIR)/$(@D)" \
		$(GO) install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v$(LINTER_VERSION)

clean:
	rm -rf fovea .tools
