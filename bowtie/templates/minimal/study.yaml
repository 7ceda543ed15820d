# A small study to make your own. Every value in it is illustrative: replace them all.
# Three numbers in brackets are the lowest, the most plausible and the highest value.
format: 1
title: My storage site
hazard: Hydrogen under pressure
top_event: Loss of containment of hydrogen

# Times a year that a consequence of each severity (1 insignificant to 5 catastrophic) may happen.
tolerable_frequencies: {1: 1e-1, 2: 1e-2, 3: 1e-3, 4: 1e-4, 5: 1e-5}

threats:
  corrosion:
    name: Tubing corrodes through
    frequency: [0.003, 0.01, 0.03] # times a year
    barriers: [inspection]
  overpressure:
    name: Injection above the pressure limit
    rating: 3 # 1 very unlikely to 5 very likely
    barriers: [trip]

barriers:
  inspection:
    name: Wall thickness logging
    type: design and procedure
    owner: Well integrity engineer
    probability: [0.05, 0.1, 0.2] # that it fails when needed
    performance: {standard: Finds a wall loss of 20 %, test_interval: 2 years}
  trip:
    name: High-pressure trip
    type: active hardware
    detect: Pressure transmitter
    decide: Trip logic
    act: Compressor stop
    owner: Instrument engineer
    criticality: high
    probability: 0.01
    performance: {max_failure_fraction: 0.02, test_interval: 6 months}
  valve:
    name: Subsurface safety valve
    type: active hardware
    detect: Wellhead pressure switch
    decide: Shutdown logic
    act: Spring-loaded flapper
    owner: Well integrity engineer
    criticality: critical
    probability: 0.02
    performance: {max_failure_fraction: 0.02, test_interval: 180 days}

consequences:
  release:
    name: Release at the surface
    severity: {rating: 4}
    barriers: [valve]
