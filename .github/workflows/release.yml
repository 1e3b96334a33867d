# Builds the program and the Python wheel for each platform, tries both, and keeps them as the
# run's artifacts. It publishes nothing.
name: Release builds

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          # The oldest Ubuntu on offer, since the program needs a C library as new as its builder's.
          - { os: ubuntu-22.04, name: linux-x86_64, program: rdfs }
          - { os: macos-latest, name: macos-arm64, program: rdfs }
          - { os: windows-latest, name: windows-x86_64, program: rdfs.exe }
    runs-on: ${{ matrix.os }}
    env:
      PROGRAM: ${{ matrix.program }}
      PACKAGE: rdfs-${{ matrix.name }}
    steps:
      # The crates' licence files are symbolic links, which Git on Windows would write as text.
      - run: git config --global core.symlinks true
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.10"
      - name: Build the program
        run: |
          rustup update stable
          cargo build --release --locked
      - name: Try the program
        run: |
          "target/release/$PROGRAM" infer examples/museum/ontology.ttl examples/museum/collection.ttl --rules owl-rl -o closure.ttl.gz
          "target/release/$PROGRAM" query closure.ttl.gz --rules none -e 'ASK { :durer a :Printmaker }'
      # An archive keeps the program executable, which an artifact alone would not.
      - name: Pack the program
        run: |
          mkdir dist "$PACKAGE"
          cp "target/release/$PROGRAM" README.md CHANGELOG.md LICENSE-* "$PACKAGE"
          tar -czf "dist/$PACKAGE.tar.gz" "$PACKAGE"
      - name: Build the wheel
        uses: PyO3/maturin-action@v1
        with:
          args: --release --locked --manifest-path crates/python/Cargo.toml --out dist
          manylinux: "2_28"
      - name: Try the wheel
        run: |
          python -m pip install dist/*.whl
          python -c "import rdfs_reasoner as rr; assert rr.load('examples/gallery.ttl').query('ASK { :hokusai a :Artist }').askAnswer"
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.name }}
          path: dist
