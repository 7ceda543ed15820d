# Published: the cavern's dimensions, pressures, weld category and mean rock properties.
# Illustrative: all scatter, every rating and probability, and all else. See the description.
format: 1
title: Hydrogen storage in a lined rock cavern
description: >-
  A cavern of Skallen's size, after Damasceno (2022): radius 18 m, height 51 m, cover 115 m, cycled
  between 3 and 25 MPa, with butt welds of category 80 in granite. Each problem file says which of
  its inputs are published. All scatter, ratings, probabilities, limits and barriers are
  illustrative, and the results say nothing about the real Skallen cavern. The raters A and B are
  model-labelled stand-ins, not experts.
hazard: Hydrogen at up to 25 MPa
top_event: Loss of containment of hydrogen
basis: probability

tolerable_frequencies: {1: 1e-1, 2: 1e-2, 3: 1e-3, 4: 1e-4, 5: 1e-5}

experts:
  A: {role: Stand-in for rock mechanics}
  B: {role: Stand-in for process safety}

threats:
  fatigue:
    name: The steel lining cracks by fatigue
    category: Lining
    structural: lining-fatigue.yaml
    barriers: [weld_inspection]
  corrosion:
    name: Ground water corrodes the lining
    category: Lining
    ratings: {A: 2, B: 3}
    barriers: [drainage, weld_inspection]
  buckling:
    name: Water pressure buckles the emptied lining
    category: Lining
    ratings: {A: 2, B: 2}
    barriers: [drainage, low_pressure_trip]
  uplift:
    name: Gas pressure lifts the overburden
    category: Rock
    structural: uplift.yaml
  instability:
    name: Rock round the cavern gives way
    category: Rock
    structural: cavern-stability.yaml
    barriers: [rock_support]
  tunnel:
    name: The access tunnel's liner fails on the gas pipe
    category: Rock
    structural: tunnel-liner.yaml
    barriers: [convergence_survey]
  overpressure:
    name: Filling goes on past the pressure limit
    category: Operation
    frequency: [0.03, 0.1, 0.3]
    barriers: [high_pressure_trip, relief_valve]
  plug_seals:
    name: Both seals of the access plug leak
    category: Operation
    gate: and
    inputs: [inner_seal, outer_seal]
    dependence: [0.1, 0.2, 0.3]
    barriers: [seal_monitoring]

events:
  inner_seal: {name: The inner seal leaks, probability: [0.003, 0.01, 0.03]}
  outer_seal: {name: The outer seal leaks, probability: [0.001, 0.005, 0.01]}

barriers:
  weld_inspection:
    name: Inspection of lining and welds
    type: design and procedure
    owner: Integrity engineer
    criticality: high
    ratings: {A: 3, B: 3}
    performance: {standard: Finds a crack 2 mm deep, test_interval: 5 years}
  drainage:
    name: Drainage behind the lining
    type: continuous hardware
    owner: Civil engineer
    criticality: critical
    probability: [0.01, 0.02, 0.05]
    performance: {max_failure_fraction: 0.05, test_interval: 3 months}
    escalation:
      - name: Deposits clog the drains
        probability: [0.05, 0.1, 0.2]
        controls: [drain_flushing]
  drain_flushing:
    name: Flushing of the drains
    type: design and procedure
    owner: Maintenance lead
    probability: [0.05, 0.1, 0.2]
    performance: {standard: Every drain passes its design flow, test_interval: 1 year}
  low_pressure_trip:
    name: Low-pressure trip
    type: active hardware
    detect: Pressure transmitter
    decide: Trip logic
    act: Outlet valve
    owner: Instrument engineer
    criticality: high
    probability: [0.01, 0.02, 0.05]
    performance: {max_failure_fraction: 0.05, test_interval: 6 months}
  rock_support:
    name: Bolts and shotcrete
    type: passive hardware
    owner: Rock engineer
    criticality: high
    ratings: {A: 1, B: 2}
    performance: {standard: Sampled bolts pass a pull test}
  convergence_survey:
    name: Convergence survey and repair
    type: design and procedure
    owner: Rock engineer
    ratings: {A: 3, B: 3}
    performance: {standard: Finds a movement of 2 mm, test_interval: 1 year}
  high_pressure_trip:
    name: High-pressure trip
    type: active hardware
    detect: Pressure transmitter
    decide: Trip logic
    act: Compressor stop
    owner: Instrument engineer
    criticality: critical
    probability: [0.005, 0.01, 0.02]
    performance: {max_failure_fraction: 0.02, test_interval: 6 months}
  relief_valve:
    name: Relief valve
    type: active hardware
    detect: Pressure on the disc
    decide: Spring setting
    act: Disc lifts
    owner: Maintenance lead
    criticality: critical
    probability: [0.005, 0.01, 0.03]
    performance: {max_failure_fraction: 0.03, test_interval: 1 year}
  seal_monitoring:
    name: Pressure monitoring between the seals
    type: active hardware and human
    detect: Pressure transmitter
    decide: Control room operator
    act: Cavern is drawn down
    owner: Operations lead
    probability: [0.03, 0.05, 0.1]
    performance: {max_failure_fraction: 0.1, test_interval: 3 months}
  blowdown:
    name: Gas detection and blowdown
    type: active hardware
    detect: Hydrogen detectors
    decide: Shutdown logic
    act: Blowdown valve
    owner: Instrument engineer
    criticality: critical
    probability: [0.03, 0.05, 0.1]
    performance: {max_failure_fraction: 0.05, test_interval: 6 months}
  ventilation:
    name: Tunnel ventilation
    type: continuous hardware
    owner: Maintenance lead
    criticality: high
    probability: [0.05, 0.1, 0.2]
    performance: {max_failure_fraction: 0.1, test_interval: 3 months}
  exclusion_zone:
    name: Exclusion zone
    type: design and procedure
    owner: Site manager
    probability: [0.05, 0.1, 0.2]
    performance: {standard: Nobody within 100 m of the vents without a permit}

consequences:
  surface:
    name: Release and fire at the surface
    given: [0.1, 0.2, 0.3]
    severity:
      people: {rating: 5}
      reputation: {rating: 4}
    # The drains lead leaking gas to a vent, so the same drainage stands on both sides.
    barriers: [drainage, blowdown, exclusion_zone]
    reduced_severity:
      exclusion_zone: {people: {rating: 3}}
  explosion:
    name: Explosion in the access tunnel
    given: [0.05, 0.1, 0.3]
    severity: {ratings: {A: 5, B: 4}}
    barriers: [blowdown, ventilation]
  outage:
    name: Long outage for repair
    severity: {asset: {rating: 3}}
  # Lifted rock tears drains and pipes alike, so no recovery barrier is credited.
  blowout:
    name: Blow-out through the lifted overburden
    given: uplift
    severity: {rating: 5}

# The report's own text. It lists what is absent here, such as the authors, as missing.
document:
  site: Example cavern (illustrative)
  number: EXAMPLE-002
  revision: A
  site_description: >-
    The site is illustrative. One upright cavern, 36 m across and 51 m high, lies under 115 m of
    granite. A welded steel lining holds the gas, and a concrete wall passes the pressure on to the
    rock. Drains behind the wall lead away ground water and leaking gas. A plug closes the access
    tunnel.
  scope: >-
    The assessment covers the loss of hydrogen from the cavern, its plug and the gas pipe in the
    access tunnel during storage operation. It leaves out the surface plant, construction,
    earthquakes and deliberate acts.
  substance: >-
    Hydrogen is stored as a gas at 3 to 25 MPa. It is colourless, odourless and much lighter than
    air. It burns in air from about 4 to 75 % by volume, needs very little energy to ignite, and can
    explode where it is confined. It shortens the fatigue life of steel welds.
  assumptions:
    - The four structural failures are independent, although they share one rock mass.
    - No recovery barrier works once the overburden has lifted.
    - Every barrier is maintained to its performance standard.

# The rules for Delphi rounds, stated before the first one.
delphi: {agreement: 0.75, max_iqr: 1, min_answers: 3, max_rounds: 4}
