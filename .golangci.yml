version: "2"
run:
  build-tags: [hadoop]
  allow-parallel-runners: true
linters:
  default: standard
  enable: [errorlint, gocritic, gocyclo, misspell, nilerr, revive, unconvert, unparam]
  settings:
    gocyclo:
      min-complexity: 20
    errcheck:
      exclude-functions:
        # A bufio.Writer keeps its first error for Flush.
        - (*bufio.Writer).Write
        - (*bufio.Writer).WriteByte
        - (*bufio.Writer).WriteString
  exclusions:
    presets: [std-error-handling]
formatters:
  enable: [gofmt]
