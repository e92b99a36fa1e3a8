version: "2"
linters:
  default: standard
  enable: [errorlint, gocritic, misspell, nilerr, unconvert, unparam]
  settings:
    misspell:
      locale: UK
      mode: restricted # comments only: identifiers follow the libraries' spelling
formatters:
  enable: [gofmt]
