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
      # The package is compiled once for each version of dtdgen's source, and then comes from the cache.
      - id: cache
        uses: actions/cache/restore@v4
        with:
          path: tools/dtdgen/build/*.deb
          key: dtdgen-debian12-${{ runner.arch }}-${{ hashFiles('tools/dtdgen/**') }}
      - if: steps.cache.outputs.cache-hit != 'true'
        run: tools/dtdgen/scripts/package
      # Saved before the panels are checked, so that a wrong panel does not cost another compilation.
      - if: steps.cache.outputs.cache-hit != 'true'
        uses: actions/cache/save@v4
        with:
          path: tools/dtdgen/build/*.deb
          key: ${{ steps.cache.outputs.cache-primary-key }}
      - run: apt-get install -y ./tools/dtdgen/build/dtdgen_*.deb
      - run: dtdgen validate panels --format github
