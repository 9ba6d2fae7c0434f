- id: frcs-fmt
  name: frcs fmt
  description: Rewrite FRCS layouts in canonical form.
  entry: frcs fmt --only-layouts
  language: python
  files: (?i)\.(frcs|frc)$
  require_serial: true

- id: frcs-validate
  name: frcs validate
  description: Check flight recorder layouts. Other YAML, JSON and XML files are passed over.
  entry: frcs validate --only-layouts
  language: python
  files: (?i)\.(frcs|frc|ya?ml|json|xml|fred|prm|vec|fra|txt)$
  require_serial: true
