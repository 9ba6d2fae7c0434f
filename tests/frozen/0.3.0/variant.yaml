extends: larkspur.xlsx
serial_number: LK200-007
regulation: {built: 1991-01-15, not_installed: [59]}
parameters:
  - {name: Ground Speed, item: ~, part: {gain: 0.5}}
  - {name: Flap Position, part: {table: ~, gain: 0.04}}
  - {name: Ground Speeds, new: yes, unit: kt, item: 34, part: {word: 60, gain: 0.25}}
