# A study as it leaves a first workshop: it has a structure, but hardly any numbers.
# Everything in it is illustrative, and its experts are simulated: they are not people.
format: 1
title: Hydrogen storage in a salt cavern (simulated panel)
description: An illustration of Delphi rounds. All answers are simulated by a program.
hazard: Hydrogen at up to 20 MPa
top_event: Loss of containment of hydrogen

tolerable_frequencies: {1: 1e-1, 2: 1e-2, 3: 1e-3, 4: 1e-4, 5: 1e-5}

# The rules are fixed before the first round.
delphi:
  agreement: 0.75
  max_iqr: 1
  max_rounds: 3

experts:
  E01: {role: Simulated well engineer, weight: 2}
  E02: {role: Simulated geologist}
  E03: {role: Simulated materials scientist}
  E04: {role: Simulated process engineer}
  E05: {role: Simulated microbiologist}
  E06: {role: Simulated operator}
  E07: {role: Simulated inspector}
  E08: {role: Simulated rock engineer}

threats:
  embrittlement:
    name: Hydrogen embrittles the casing
    category: Well
    rating: 2 # the workshop's guess
    barriers: [steel_grade, logging]
  cement:
    name: Cement cracks at the casing shoe
    category: Well
    rating: 2
    barriers: [logging]
  creep:
    name: Salt creep stretches the casing
    category: Cavern
    rating: 2
    barriers: [pressure_limits]
  dissolution:
    name: Hydrogen dissolves in the brine
    category: Cavern
    rating: 1
  overpressure:
    name: Filling goes on past the pressure limit
    category: Operation
    frequency: [0.003, 0.01, 0.03] # from operating records
    barriers: [pressure_limits]

barriers:
  steel_grade: {name: Steel qualified for hydrogen, type: passive hardware, rating: 2}
  logging: {name: Casing and cement logging, type: design and procedure, rating: 2}
  pressure_limits: {name: Pressure trips, type: active hardware, rating: 1}
  valve:
    name: Subsurface safety valve
    type: active hardware
    probability: 0.02 # from its tests

consequences:
  fire:
    name: Jet fire at the wellhead
    given: 0.3
    severity: 4
    barriers: [valve]
  aquifer:
    name: Hydrogen reaches an aquifer
    given: 0.1
    severity:
      environment: 3
      reputation: 2
