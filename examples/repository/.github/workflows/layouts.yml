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
      # The source stands in a file, since a pull request from a fork gets no variables.
      - run: pip install -r requirements.txt
      - run: frcs validate . --strict --format github
      - run: frcs fmt --check .
      - name: Say what the pull request changes
        if: ${{ !cancelled() && github.event_name == 'pull_request' }}
        # Status 1 is a difference. Status 2 is a failure to compare, and fails the step.
        run: >-
          frcs diff --git "origin/$GITHUB_BASE_REF...HEAD" --format markdown
          >> "$GITHUB_STEP_SUMMARY" || test $? -eq 1
