# Debian's scikit-fmm is installed for the system's Python.
PYTHON ?= /usr/bin/python3
GOLANGCI_LINT ?= go run github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.15.0

.PHONY: demo build test race lint bench validate calibrate plans generate

demo: build ## run the main job on an example
	bin/wayfield compare arena --runs 5

build: ## build bin/wayfield
	go build -o bin/wayfield ./cmd/wayfield

test: ## needs only Go
	go test ./...

race:
	go test -race -short ./...

lint:
	$(GOLANGCI_LINT) run

bench: build ## needs NumPy and scikit-fmm
	$(PYTHON) bench/bench.py bin/wayfield

validate: build ## every case; the table for docs/validation-results.md
	bin/wayfield validate -o results/validation

calibrate: ## fit the social force constants
	go run ./internal/calibrate

plans: ## the long property test
	go test ./sim -run TestGeneratedPlans -plans 2000 -timeout 1h

generate: ## the vector kernels
	go generate ./...
