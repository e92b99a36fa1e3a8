# Debian's scikit-fmm is installed for the system's Python.
PYTHON ?= /usr/bin/python3
GOLANGCI_LINT ?= go run github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.15.0
FUZZTIME ?= 3m
# The festival site is not part of the repository.
FESTIVAL ?= $(wildcard ../shared/plans/festival-site.yaml)

.PHONY: demo build dist test race lint arm64 browser cluster reference bench validate verdicts choices calibrate plans drawings fuzz picture generate

demo: build ## run the main job on an example
	bin/wayfield compare foyer --strategies static,locally-quickest,dynamic --runs 5

build: ## build bin/wayfield
	go build -o bin/wayfield ./cmd/wayfield

dist: ## release archives for Linux, macOS and Windows, in dist/
	go run ./tools/dist

test: ## needs only Go
	go test ./...

race:
	go test -race -short -timeout 30m ./...

lint:
	$(GOLANGCI_LINT) run --build-tags browser,slurm,reference
	cd tools/kernelgen && $(GOLANGCI_LINT) run

arm64: ## the NEON kernel; needs qemu-user
	GOARCH=arm64 go test -exec qemu-aarch64 ./fim ./grid

browser: ## needs Chromium
	go test -tags browser -run Browser ./cmd/wayfield

cluster: ## needs Slurm, munge and root
	.ci/slurm go test -count 1 -tags slurm -run Slurm ./cmd/wayfield

reference: ## the importers against other programs; needs LibreDWG, and a python3 with IfcOpenShell and Shapely
	go test -count 1 -tags reference -run Reference ./internal/format/...

bench: build ## needs NumPy, scikit-fmm, Matplotlib and GNU time
	$(PYTHON) bench/bench.py bin/wayfield docs/figure-13.svg $(FESTIVAL)
	$(PYTHON) bench/release.py bin/wayfield $(FESTIVAL)
	go test ./internal/format/dxf -run '^$$' -bench Import -benchtime 2x
	go test ./internal/format/ifc -run '^$$' -bench Import -benchtime 5x

validate: build ## run every case, and put the table into docs/validation.md
	bin/wayfield validate --expected -o results/validation; status=$$?; \
	{ sed '/^## Results/q' docs/validation.md; echo; cat results/validation/validation.md; } >results/validation.tmp && \
	mv results/validation.tmp docs/validation.md; exit $$status

verdicts: build ## every case with a limit; fails unless the misses are exactly the expected ones
	bin/wayfield validate --expected judged -o results/verdicts

choices: ## `dynamic` against the quickest other strategy, in 200 generated buildings
	go run ./tools/choices

calibrate: ## fit the social force constants
	go run ./tools/calibrate

plans: ## the long property test
	go test ./internal/sim -run TestGenerated -plans 2000 -timeout 3h

drawings: ## the same buildings, drawn in several ways
	go test ./internal/sim -run TestDrawing -drawings 500 -timeout 1h

fuzz: ## every target, for FUZZTIME each
	grep -r --include '*_test.go' -o '^func Fuzz[A-Za-z]*' . | while IFS=': ' read -r file _ target; do \
		go test "$$(dirname "$$file")" -run '^$$' -fuzz "^$$target$$" -fuzztime $(FUZZTIME) -fuzzminimizetime 5s || exit; done

picture: build ## the one at the top of the README
	bin/wayfield compare u-turn --strategies static,dynamic --runs 1 --set sources.walkers.rate=5 --set sources.walkers.until=80 -o results/picture
	bin/wayfield report results/picture --pictures gif --from 40 --to 70
	cp results/picture/animation.gif docs/u-turn.gif

generate: ## the vector kernels
	go generate ./...
