# Every kind of value and the most awkward spellings. All values are illustrative.
title: "=Not a formula"
description: "Two lines,\nwith \"quotes\"; and a bell \a"
hazard: None
top_event: NA
pool: similarity
seed: 7
scales: {threat: onisawa, barrier: [0.001, 0.01, 0.1, 0.3, 0.9]}
tolerable_frequencies: {4: 1e-4, 5: 1e-5, people: {5: 1e-6}}
document: {site: "+North", date: 2025-03-04, assumptions: ["One, with a comma", Two]}
experts:
  A: {weight: 2.5}
  a: {}
  "007": {role: "-stand-in"}
events:
  "1.10": {probability: 0.30000000000000004}
  "seal, inner": {name: "#N/A", ratings: {A: 2 to 4, a: null, "007": 1}, rounds: {A: 2, gone: 1}}
  'the "third"': {frequency: [0.001, 0.002, 0.004]}
threats:
  two of three:
    gate: atleast
    min: 2
    inputs: ["1.10", "seal, inner", 'the "third"']
    dependence: [0.1, 0.2, 0.3]
    barriers: ["valve, main", trip]
    impact: 3
  "2-3": {rating: 2 to 3, category: "@home", barriers: [], impact: {ratings: {a: 4}}}
  burst:
    structural:
      title: 1.10
      target_beta: 3.8
      time: {kind: independent_years, years: 50}
      series:
        wall: {limit_state: "-load + r", inputs: {r: {distribution: normal, mean: [9, 10, 11.125], std: 1}}}
        lid: {limit_state: 12 - load}
      inputs:
        load:
          distribution: lognormal
          mean: 5
          cov: 20 %
          averaging: {length: 10 m, scale_of_fluctuation: 2}
      correlations: [[load, wall.r, 0.2]]
barriers:
  "valve, main":
    probability: 0.02
    criticality: critical
    performance: {standard: "-", test_interval: 1.5 years}
    escalation:
      - {name: Ice, ratings: {A: 1}, controls: [heating]}
      - {event: "1.10"}
  trip:
    equipment: {failure_rate_per_hour: 1e-6, test_interval: 1 year, repair_time: 8 h, voting: 1oo2}
  heating: {rating: 2}
  deluge: {probability: [0.05, 0.1, 0.2]}
common_causes:
  power: {barriers: [trip, deluge], dependence: 0.1}
consequences:
  fire:
    given: [0.1, 0.2, 0.3]
    severity: {people: {ratings: {A: 5, a: 4}}, asset: 4}
    barriers: [deluge]
    reduced_severity: {deluge: {people: {ratings: {A: 3}}, asset: 2}}
  outage: {given: "seal, inner", severity: 4, likelihood: 2}
delphi:
  max_rounds: 3
  rounds:
    1: {date: 2025-01-02, replied: [A, "007"], proposals: ["Ice, snow; accepted"]}
review:
  columns: {date: [Done on, "Date, actual"]}
  results: {OK: pass, "#N/A": ignore}
  tags: {"XV/101*": ["valve, main"]}
  retired_tags: {PT-1: 2024-05-06}
  cost_of_harm: {5: 1e7}
  proposals:
    second valve: {probability: 0.01, threats: [burst], cost: 1e5, life: 20 years}
