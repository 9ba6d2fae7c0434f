aircraft: Larkspur LK-20 trainer (fictional)
serial_number: LK20-003
words_per_second: 64
frame_counter: {word: 64, subframe: 1, msb: 4}

parameters:
  - name: Airspeed
    unit: kt
    part: {word: 2, poly: [0.0625, 0]}
    range: [0, 220]

  - name: Pitch
    unit: deg
    part: {word: '3:16:51', lsb: 3, poly: [0.17578125, 0], sign: yes}
    range: [-90, 90]
    labels: {'[MIN 0)': Nose down, '(0 MAX]': Nose up}

  - name: Spare 1
    part: {word: 3, lsb: 1, msb: 1}

  - name: Fuel
    unit: kg
    part: {word: 64, subframe: 2, frame: 1, poly: [0.1, 0]}
    range: [0, 300]
