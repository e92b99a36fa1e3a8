version: "2"
linters:
  default: standard
  enable: [errorlint, gocritic, misspell, nilerr, unconvert, unparam]
  settings:
    staticcheck:
      dot-import-whitelist: # the generators read as assembly
        - github.com/mmcloughlin/avo/build
        - github.com/mmcloughlin/avo/operand
        - github.com/wayfield-sim/wayfield/tools/kernelgen/vec
    misspell:
      locale: UK
      mode: restricted # comments only: identifiers follow the libraries' spelling
formatters:
  enable: [gofmt]
