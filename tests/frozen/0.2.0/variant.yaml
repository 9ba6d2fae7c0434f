extends: larkspur.xlsx
serial_number: LK20-007
remove: [Radio Key*]
parameters:
  - {name: Ground Speed, quantity: ground_speed, part: {gain: 0.5}}
  - {name: Autopilot, replace: yes, part: {word: 100, lsb: 2, msb: 2}}
