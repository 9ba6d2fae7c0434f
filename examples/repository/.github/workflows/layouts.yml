name: Layouts
on: [push, pull_request]

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - run: pip install "$FRCS_SOURCE"
        env:
          FRCS_SOURCE: ${{ vars.FRCS_SOURCE }}
      - run: frcs validate . --strict --format github
      - run: frcs fmt --check .
      - name: Say what the pull request changes
        if: github.event_name == 'pull_request'
        run: |
          git config diff.frcs.command 'f() { printf "\n## %s\n\n" "$1"; frcs diff --format markdown "$2" "$5"; test $? -le 1; }; f'
          git diff --no-renames "origin/$GITHUB_BASE_REF...HEAD" -- layouts >> "$GITHUB_STEP_SUMMARY"
