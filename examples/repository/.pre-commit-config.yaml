repos:
  - repo: FRCS_REPOSITORY_URL
    rev: main
    hooks:
      - id: frcs-fmt
      - id: frcs-validate
        # A change to one file can break others, so every commit checks the whole fleet.
        args: [--strict, --tracked, .]
        pass_filenames: false
        always_run: true
