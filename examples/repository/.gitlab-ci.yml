layouts:
  image: python:3.12
  script:
    - pip install "$FRCS_SOURCE"
    - frcs validate . --format gitlab > code-quality.json || true
    - frcs validate . --strict
    - frcs fmt --check .
  artifacts:
    when: always
    reports:
      codequality: code-quality.json
