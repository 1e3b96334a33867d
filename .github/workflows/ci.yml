# Runs all checks, with the W3C's test suites laid out as docs/development.md describes.
name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  checks:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - uses: actions/setup-java@v4
        with:
          distribution: temurin
          java-version: 17
      # A newer Clippy has new lints, which should not fail someone's unrelated change.
      - name: Install Rust
        run: |
          rustup toolchain install 1.95 --profile minimal --component clippy,rustfmt
          rustup default 1.95
      - name: Fetch the W3C's suites
        run: .ci/fetch-suites "$RUNNER_TEMP/w3c"
      - name: Run the checks
        run: RDF_TESTS="$RUNNER_TEMP/w3c" .ci/run
