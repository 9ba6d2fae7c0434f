extends: trainer.yaml
serial_number: LK20-007

parameters:
  - name: Fuel  # the larger tanks
    part: {poly: [0.2, 0]}
    range: [0, 600]
