repos:
  - repo: FRCS_REPOSITORY_URL
    rev: main
    hooks:
      - id: frcs-fmt
      - id: frcs-validate
