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
          git worktree add --detach "$RUNNER_TEMP/before" "$(git merge-base "origin/$GITHUB_BASE_REF" HEAD)"
          frcs diff --format markdown "$RUNNER_TEMP/before" . >> "$GITHUB_STEP_SUMMARY" || test $? -eq 1