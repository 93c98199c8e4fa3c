# Copy to .github/workflows/panels.yml. It expects dtdgen's source as a submodule in tools/dtdgen.
name: Panels
on: [push, pull_request]
permissions:
  contents: read
jobs:
  validate:
    runs-on: ubuntu-latest
    container: debian:12
    steps:
      - run: apt-get update && apt-get install -y git ca-certificates
      - uses: actions/checkout@v4
        with:
          submodules: true
      - run: tools/dtdgen/scripts/package && apt-get install -y ./tools/dtdgen/build/dtdgen_*.deb
      - run: dtdgen validate panels --format github
