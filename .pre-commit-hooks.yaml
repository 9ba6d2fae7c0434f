- id: frcs-fmt
  name: frcs fmt
  description: Rewrite FRCS layouts in canonical form, and tidy YAML layouts.
  entry: frcs fmt --only-layouts
  language: python
  files: (?i)\.(frcs|frc|ya?ml)$
  require_serial: true

- id: frcs-validate
  name: frcs validate
  description: Check flight recorder layouts. Other YAML, JSON and XML files are passed over.
  entry: frcs validate --only-layouts
  language: python
  files: (?i)\.(frcs|frc|ya?ml|json|xml|fred|prm|vec|fra|txt|csv|tsv|xlsx?|ods)$
  require_serial: true
