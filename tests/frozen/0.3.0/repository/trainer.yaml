aircraft: LK-200
serial_number: '1'
words_per_second: 64
regulation: {name: own-table.toml, built: 2021-05-01, not_installed: [A3]}
parameters:
  - {name: Pitch, unit: deg, item: A1, part: {word: 2, gain: 0.0625, bias: -128}}
  - {name: N1 1, unit: '%', item: A2, part: {word: 3, gain: 0.03125}}
  - {name: N1 2, unit: '%', item: A2, part: {word: 4, gain: 0.03125}}
  - {name: Brake, unit: psi, part: {word: 4, lsb: 9}}
