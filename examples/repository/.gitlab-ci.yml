workflow:
  rules:
    - if: $CI_PIPELINE_SOURCE == "merge_request_event"
    - if: $CI_COMMIT_BRANCH && $CI_OPEN_MERGE_REQUESTS
      when: never  # the merge request has its own pipeline
    - when: always

default:
  image: python:3.12
  before_script:
    - pip install -r requirements.txt

layouts:
  script:
    - frcs validate . --format gitlab > code-quality.json || true
    - frcs validate . --strict
    - frcs fmt --check .
  artifacts:
    when: always
    reports:
      codequality: code-quality.json

changes:
  rules:
    - if: $CI_PIPELINE_SOURCE == "merge_request_event"
  variables:
    GIT_DEPTH: "0"
  script:
    # Status 1 is a difference. Status 2 is a failure to compare, and fails the job.
    - frcs diff --git "$CI_MERGE_REQUEST_DIFF_BASE_SHA" || test $? -eq 1
