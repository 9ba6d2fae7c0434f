file_version: Issue 3
aircraft: Larkspur LK-200 (fictional)
registration: 'XX-LKA, XX-LKB'
tail_number: '201, 202'
serial_number: 'LK200-014, LK200-015'
fdr: Solid-state recorder SR-25
fdau: Acquisition unit AU-128
modified: '2026-12-20T09:00:00'
comments: |-
  A twin-engined regional jet that does not exist, made to show every feature of FRCS.
  Created 2026-12-20.
header_fields: {Frame standard: ARINC 717, Drawing: LK-31-3100}
parameter_fields: [ATA chapter, Mandatory]
words_per_second: 128
regulation:
  name: 14cfr121
  built: 1991-06-01
  engines: 2
frame_counter: {word: 128, subframe: 1, msb: 4}

parameters:
  - name: Normal Acceleration
    mnemonic: VRTG
    id: '101'
    unit: g
    item: 5
    part: {word: '2:16:114', time: equal_spaced, poly: [0.00390625, 0], sign: yes}
    range: [-3, 6]
    labels: {'[MIN 0)': Down, '[0 MAX]': Up}
    resolution: '0.0039'
    accuracy: {percent: {'[-3 6]': 1}}
    conversion_accuracy: 1
    transport_delay: 0
    fields: ['31', 'Yes']
    sensor_type: Accelerometer
    signal_type: Low-level DC
    signal_source: Triaxial accelerometer

  - name: Lateral Acceleration
    mnemonic: LATG
    id: '102'
    unit: g
    item: 18
    part: {word: '3:32:99', lsb: 3, poly: [0.001953125, 0], sign: yes}
    range: [-1, 1]
    labels: {'[MIN 0)': Left, '(0 MAX]': Right}
    fields: ['31', 'Yes']
    sensor_type: Accelerometer
    signal_source: Triaxial accelerometer

  - name: Longitudinal Acceleration
    mnemonic: LONG
    id: '103'
    unit: g
    item: 11
    part: {word: '4:32:100', lsb: 3, poly: [0.001953125, 0], sign: yes}
    range: [-1, 1]
    labels: {'[MIN 0)': Slowing, '(0 MAX]': Gaining speed}
    fields: ['31', 'Yes']
    sensor_type: Accelerometer
    signal_source: Triaxial accelerometer

  - name: Pitch Angle
    mnemonic: PITCH
    id: '104'
    unit: deg
    item: 6
    part: {word: '5:32:101', lsb: 3, poly: [0.17578125, 0], sign: yes}
    range: [-90, 90]
    labels: {'[MIN 0)': Nose down, 0: Level, '(0 MAX]': Nose up}
    resolution: '0.176'
    accuracy: {rms: {'[-90 90]': 0.5}}
    transport_delay: 50
    dits: {label: '324', bits: [19, 29], coding: Binary}
    fields: ['34', 'Yes']
    sensor_type: Gyroscope
    signal_type: ARINC 429
    signal_source: AHRS 1
    modified: '2026-12-20T09:00:00'

  - name: Roll Angle
    mnemonic: ROLL
    id: '105'
    unit: deg
    item: 7
    part: {word: [6, 70], lsb: 2, poly: [0.17578125, 0], sign: yes}
    range: [-180, 180]
    labels: {'[MIN 0)': Left wing down, '(0 MAX]': Right wing down}
    transport_delay: 50
    dits: {label: '325', bits: [19, 29], coding: Binary}
    fields: ['34', 'Yes']
    signal_source: AHRS 1

  - name: Magnetic Heading
    mnemonic: HDG
    id: '106'
    unit: deg
    item: 4
    part: {word: 7, synchro: teledyne}
    range: [0, 360]
    resolution: '0.056 0.088 0.112'
    fields: ['34', 'Yes']
    signal_type: Synchro
    signal_source: Compass system 1

  - name: Pressure Altitude
    mnemonic: ALT
    id: '107'
    comments: 'The fine part is in word 8, and the coarse part with the sign in word 9.'
    unit: ft
    item: 2
    part:
      join:
        - {word: 8}
        - {word: 9, lsb: 8}
      sign: yes
    range: [-1000, 41000]
    labels: {'[MIN 0)': Below the standard datum, '[0 MAX]': Above the standard datum}
    resolution: '1'
    accuracy: {rms: {'[MIN 10000)': 20, '[10000 30000)': 25, '[30000 MAX]': 30}}
    transport_delay: 62.5
    dits: {label: '203', bits: [12, 29], coding: Binary}
    fields: ['34', 'Yes']
    signal_source: Air data computer 1

  - name: Computed Airspeed
    mnemonic: CAS
    id: '108'
    unit: kt
    item: 3
    part: {word: 10, time: 0.05, poly: [0.125, 0]}
    range: [0, 400]
    resolution: '0.125'
    dits: {label: '206', bits: [16, 27], coding: Binary}
    fields: ['34', 'Yes']
    signal_source: Air data computer 1

  - name: Ground Speed
    mnemonic: GS
    id: '109'
    unit: kt
    item: 34
    part: {word: 11, poly: [0.25, 0]}
    range: [0, 600]
    dits: {label: '312', bits: [15, 26], coding: Binary}
    fields: ['34', 'No']
    signal_source: GNSS

  - name: Vertical Speed
    mnemonic: VS
    id: '110'
    unit: ft/min
    part: {word: 12, lsb: 3, poly: [16, 0], sign: yes}
    range: [-8000, 8000]
    labels: {'[MIN 0)': Descending, '(0 MAX]': Climbing}
    dits: {label: '212', bits: [19, 29], coding: Binary}
    fields: ['34', 'No']
    signal_source: Air data computer 1

  - name: Radio Height
    mnemonic: RALT
    id: '111'
    comments: Finer near the ground.
    unit: ft
    item: 26
    part:
      word: [13, 77]
      pieces:
        - {raw: [0, 2047], poly: [0.25, 0]}
        - {raw: [2048, 4095], poly: [4, -7680]}
    range: [0, 8000]
    resolution: '0.25 4'
    conversion_accuracy: {'0:2047': 0.125, '2048:4095': 2}
    fields: ['34', 'Yes']
    signal_source: Radio altimeter

  - name: Angle of Attack
    mnemonic: AOA
    id: '112'
    unit: deg
    item: 32
    part: {word: [14, 78], synchro: fairchild, poly: [0.25, 0], sign: yes}
    range: [-20, 35]
    labels: {'[MIN 0)': Air from above, '(0 MAX]': Air from below}
    fields: ['27', 'Yes']
    sensor_type: Vane
    signal_type: Synchro
    signal_source: Left vane

  - name: Total Air Temperature
    mnemonic: TAT
    id: '113'
    unit: deg C
    item: 24
    part: {word: 15, subframe: [1, 3], lsb: 3, poly: [0.25, 0], sign: yes}
    range: [-80, 80]
    labels: {'[MIN 0)': Below freezing, '[0 MAX]': Above freezing}
    dits: {label: '211', bits: [18, 29], coding: Binary}
    fields: ['34', 'Yes']
    signal_source: Air data computer 1

  - name: Latitude
    mnemonic: LAT
    id: '114'
    unit: deg
    item: 39
    part:
      join:
        - {word: 16, subframe: [1, 3]}
        - {word: 16, subframe: [2, 4], lsb: 5}
      poly: [0.000171661376953125, 0]
      sign: yes
    range: [-90, 90]
    labels: {'[MIN 0)': South, '(0 MAX]': North}
    dits: {label: '310', bits: [9, 29], coding: Binary}
    fields: ['34', 'No']
    signal_source: GNSS

  - name: Longitude
    mnemonic: LON
    id: '115'
    unit: deg
    item: 39
    part:
      join:
        - {word: 17, subframe: [1, 3]}
        - {word: 17, subframe: [2, 4], lsb: 4}
      poly: [0.000171661376953125, 0]
      sign: yes
    range: [-180, 180]
    labels: {'[MIN 0)': West, '(0 MAX]': East}
    dits: {label: '311', bits: [9, 29], coding: Binary}
    fields: ['34', 'No']
    signal_source: GNSS

  - name: Elevator Position
    mnemonic: ELEV
    id: '201'
    unit: deg
    item: 15
    part: {word: '19:32:115', lsb: 3, poly: [6.0e-06, 0.05, 0], sign: yes}
    range: [-24, 15]
    labels: {'[MIN 0)': Trailing edge up, '(0 MAX]': Trailing edge down}
    conversion_accuracy: 0.9994
    fields: ['27', 'Yes']
    sensor_type: Potentiometer
    signal_type: DC voltage ratio

  - name: Aileron Position
    mnemonic: AIL
    id: '202'
    unit: deg
    item: 16
    part: {word: [20, 84], lsb: 3, poly: [0.05, 0], sign: yes}
    range: [-20, 20]
    labels: {'[MIN 0)': Roll left, '(0 MAX]': Roll right}
    fields: ['27', 'Yes']
    sensor_type: Potentiometer

  - name: Rudder Position
    mnemonic: RUDD
    id: '203'
    unit: deg
    item: 17
    part:
      word: [21, 85]
      steps:
        - {synchro: teledyne}
        - {poly: [57.29577951308232, 0]}
        - {table: [[-120, -30], [-55, -15], [0, 0], [55, 15], [120, 30]]}
      sign: yes
    range: [-30, 30]
    labels: {'[MIN 0)': Trailing edge left, '(0 MAX]': Trailing edge right}
    fields: ['27', 'Yes']
    signal_type: Synchro

  - name: Flap Position
    mnemonic: FLAP
    id: '204'
    unit: deg
    item: 20
    part: {word: 22, lsb: 3, table: [[0, 0], [310, 5], [590, 15], [820, 25], [1023, 35]]}
    range: [0, 35]
    fields: ['27', 'Yes']
    sensor_type: Potentiometer

  - name: Stabiliser Trim
    mnemonic: STAB
    id: '205'
    unit: deg
    item: 19
    part: {word: 23, lsb: 3, poly: [0.03125, 0], sign: yes}
    range: [-12, 4]
    labels: {'[MIN 0)': Nose up, '(0 MAX]': Nose down}
    fields: ['27', 'Yes']

  - name: Brake Pressure
    mnemonic: BRK
    id: '206'
    item: 68
    part:
      word: 24
      lsb: 5
      described: |-
        Multiply by the gain on the transducer's calibration card
        to get psi.
    fields: ['32', 'No']
    sensor_type: Strain gauge

  - name: N1 Left
    mnemonic: N1L
    id: '301'
    unit: '%'
    item: 9
    part: {word: 25, poly: [0.03125, 0]}
    range: [0, 110]
    dits: {label: '346', bits: [16, 27], coding: Binary}
    fields: ['77', 'Yes']
    signal_source: Left FADEC

  - name: N1 Right
    mnemonic: N1R
    id: '302'
    unit: '%'
    item: 9
    part: {word: 26, poly: [0.03125, 0]}
    range: [0, 110]
    dits: {label: '346', bits: [16, 27], coding: Binary}
    fields: ['77', 'Yes']
    signal_source: Right FADEC

  - name: EGT Left
    mnemonic: EGTL
    id: '303'
    unit: deg C
    item: 43
    part: {word: 27, subframe: [1, 3], lsb: 3}
    range: [0, 1000]
    fields: ['77', 'No']
    sensor_type: Thermocouple
    signal_source: Left FADEC

  - name: EGT Right
    mnemonic: EGTR
    id: '304'
    unit: deg C
    item: 43
    part: {word: 27, subframe: [2, 4], lsb: 3}
    range: [0, 1000]
    fields: ['77', 'No']
    sensor_type: Thermocouple
    signal_source: Right FADEC

  - name: Fuel Flow Left
    mnemonic: FFL
    id: '305'
    unit: kg/h
    item: 43
    part: {word: 28, subframe: [1, 3]}
    range: [0, 3000]
    fields: ['73', 'No']
    signal_source: Left FADEC

  - name: Fuel Flow Right
    mnemonic: FFR
    id: '306'
    unit: kg/h
    item: 43
    part: {word: 28, subframe: [2, 4]}
    range: [0, 3000]
    fields: ['73', 'No']
    signal_source: Right FADEC

  - name: Weight on Wheels
    mnemonic: WOW
    id: '401'
    item: 31
    part: {word: '5:32:101', lsb: 1, msb: 1}
    labels: {0: AIR, 1: GROUND}
    fields: ['32', 'Yes']
    sensor_type: Proximity switch
    signal_type: Shunt discrete

  - name: Gear Down
    mnemonic: GEAR
    id: '402'
    item: 36
    part: {word: 9, lsb: 1, msb: 1}
    labels: {0: UP, 1: DOWN}
    fields: ['32', 'Yes']
    signal_type: Shunt discrete

  - name: Autopilot
    mnemonic: AP
    id: '403'
    item: 10
    part: {word: 9, lsb: 2, msb: 2}
    labels: {0: 'OFF', 1: ENGAGED}
    fields: ['22', 'Yes']

  - name: Master Warning
    mnemonic: MWARN
    id: '404'
    comments: The line is high when all is well.
    item: 30
    part: {word: 9, lsb: 3, msb: 3, poly: [-1, 1]}
    labels: {0: NORMAL, 1: WARNING}
    fields: ['31', 'Yes']
    signal_type: Series discrete

  - name: Radio Keying
    mnemonic: PTT
    id: '405'
    item: 8
    part: {word: 9, lsb: 4, msb: 4, time: not_specified}
    labels: {0: NOT KEYED, 1: KEYED}
    fields: ['23', 'Yes']

  - name: Flight Phase
    mnemonic: PHASE
    id: '406'
    part: {word: 9, lsb: 5, msb: 7}
    range: [0, 5]
    labels: {0: PARKED, 1: TAXI, 2: TAKE-OFF, 3: CLIMB, 4: CRUISE, 5: APPROACH}
    fields: ['31', 'No']
    signal_source: Warning computer

  - name: Vertical Mode
    mnemonic: VMODE
    id: '407'
    item: 25
    part: {word: 12, msb: 2}
    labels: {0: NONE, 1: PITCH, 2: SPEED, 3: ALT HOLD}
    fields: ['22', 'Yes']

  - name: Navigation Frequency
    mnemonic: NAV
    id: '501'
    unit: MHz
    item: 46
    part:
      join:
        - {word: 29, subframe: 1}
        - {word: 30, subframe: 1, lsb: 1, msb: 1}
      bcd: 1444
      poly: [0.01, 100]
    range: [108, 117.95]
    resolution: '0.05'
    dits: {label: '034', bits: [15, 27], coding: BCD}
    fields: ['34', 'No']
    signal_source: Navigation radio 1

  - name: Baro Setting
    mnemonic: BARO
    id: '502'
    unit: hPa
    item: 47
    part: {word: 29, subframe: 2, bcd: yes, poly: [1, 800]}
    range: [900, 1100]
    dits: {label: '234', coding: BCD}
    fields: ['34', 'No']

  - name: UTC Hours
    mnemonic: HOUR
    id: '503'
    unit: h
    item: 1
    part: {word: 29, subframe: 3, msb: 6, bcd: 24}
    range: [0, 23]
    fields: ['31', 'Yes']
    signal_source: Clock

  - name: UTC Minutes
    mnemonic: MIN
    id: '504'
    unit: min
    item: 1
    part: {word: 29, subframe: 4, lsb: 7}
    range: [0, 59]
    fields: ['31', 'Yes']
    signal_source: Clock

  - name: UTC Seconds
    mnemonic: SEC
    id: '505'
    unit: s
    item: 1
    part: {word: 29, subframe: 4, msb: 6}
    range: [0, 59]
    fields: ['31', 'Yes']
    signal_source: Clock

  - name: Day
    id: '601'
    part: {word: 128, subframe: 2, msb: 6, frame: 1, bcd: 24}
    range: [1, 31]
    fields: ['31', 'No']

  - name: Month
    id: '602'
    part: {word: 128, subframe: 2, lsb: 8, frame: 1, bcd: 14}
    range: [1, 12]
    fields: ['31', 'No']

  - name: Flight Number
    id: '603'
    part: {word: 128, subframe: 2, frame: 2, bcd: yes}
    range: [0, 999]
    fields: ['31', 'No']

  - name: Gross Weight
    mnemonic: GW
    id: '604'
    unit: kg
    part: {word: 128, subframe: 3, frame: [3, 11], poly: [10, 0]}
    range: [12000, 24000]
    fields: ['34', 'No']
    signal_source: Flight management system

  - name: Fuel Quantity
    mnemonic: FUEL
    id: '605'
    unit: kg
    part: {word: 128, subframe: 4, frame: '1:4:13', poly: [2, 0]}
    range: [0, 5200]
    fields: ['28', 'No']

  - name: Control Column
    mnemonic: COL
    id: '145'
    unit: deg
    item: 12
    part: {word: [54, 118], lsb: 3, poly: [0.03125, 0], sign: yes}
    range: [-12, 12]
    labels: {'[MIN 0)': Aft, '(0 MAX]': Forward}
    fields: ['27', 'Yes']

  - name: Control Wheel
    mnemonic: WHEEL
    id: '146'
    unit: deg
    item: 13
    part: {word: [55, 119], lsb: 3, poly: [0.1875, 0], sign: yes}
    range: [-80, 80]
    labels: {'[MIN 0)': Left, '(0 MAX]': Right}
    fields: ['27', 'Yes']

  - name: Rudder Pedal
    mnemonic: PEDAL
    id: '147'
    unit: deg
    item: 14
    part: {word: [56, 120], lsb: 3, poly: [0.03125, 0], sign: yes}
    range: [-15, 15]
    labels: {'[MIN 0)': Left, '(0 MAX]': Right}
    fields: ['27', 'Yes']

  - name: Slats
    mnemonic: SLAT
    id: '148'
    item: 21
    part: {word: 57, msb: 2}
    labels: {0: RETRACTED, 1: IN TRANSIT, 2: EXTENDED, 3: FAULT}
    fields: ['27', 'Yes']

  - name: Reverser Left
    mnemonic: REVL
    id: '149'
    item: 22
    part: {word: 57, lsb: 3, msb: 4}
    labels: {0: STOWED, 1: IN TRANSIT, 2: DEPLOYED, 3: FAULT}
    fields: ['78', 'Yes']

  - name: Reverser Right
    mnemonic: REVR
    id: '150'
    item: 22
    part: {word: 57, lsb: 5, msb: 6}
    labels: {0: STOWED, 1: IN TRANSIT, 2: DEPLOYED, 3: FAULT}
    fields: ['78', 'Yes']
