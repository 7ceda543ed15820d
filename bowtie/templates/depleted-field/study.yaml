# Published: the threats, their sources, the preventive barriers on each line and the consequences.
# Illustrative: every number, and all else. See the description.
format: 1
title: Hydrogen storage in a depleted gas field
description: >-
  The 20 safety threats, their preventive barriers and the nine consequences are those of tables 5
  to 7 in the master's thesis "A risk assessment approach for the underground storage of hydrogen,
  methane mixtures". All ratings, probabilities, limits, owners, standards and recovery barriers
  are illustrative. The raters A, B and C are model-labelled stand-ins, not experts.
hazard: Hydrogen at reservoir pressure
top_event: Loss of containment of hydrogen
basis: probability

tolerable_frequencies: {1: 1e-1, 2: 1e-2, 3: 1e-3, 4: 1e-4, 5: 1e-5}

experts:
  A: {weight: 2, role: Stand-in for well engineering}
  B: {role: Stand-in for reservoir engineering}
  C: {role: Stand-in for materials}

threats:
  casing_embrittlement:
    name: Hydrogen embrittles casing or tubing
    category: Casing and tubing
    source: Foh et al. (1979), DBI (2013), DGMK (2014), Batisse (2013)
    ratings: {A: 3, B: 2, C: 3}
    barriers: [well_design, pore_pressure, well_tests]
  casing_corrosion:
    name: H₂S corrodes casing or tubing
    category: Casing and tubing
    source: DGMK (2014)
    ratings: {A: 3, B: 3, C: 3}
    barriers: [well_design, pore_pressure, well_tests]
  cement_fractures:
    name: Cement fractures
    category: Cement
    source: DGMK (2013), Talabani and Hareland (1995)
    ratings: {A: 4, B: 3, C: 3}
    barriers: [fine_grain, low_water, low_silica, rubber_additive, pore_pressure, well_tests]
  cement_diffusion:
    name: Diffusion through cement
    category: Cement
    source: Gluth et al. (2012)
    ratings: {A: 2, B: 3, C: 2}
    barriers: [fine_grain, low_water, low_silica, pore_pressure, well_tests]
  cement_flow:
    name: Viscous flow through cement
    category: Cement
    source: DGMK (2014)
    ratings: {A: 2, B: 2, C: 3}
    barriers: [fine_grain, rubber_additive, pore_pressure, well_tests]
  cement_reactions:
    name: Biochemical and geochemical attack on cement
    category: Cement
    source: Pichler (2013), Nagy (2008)
    ratings: {A: 2, B: 2, C: 3}
    barriers: [pore_pressure, well_tests]
  valve_diffusion:
    name: Diffusion through valves
    category: Valves
    source: Altfeld (2013)
    ratings: {A: 2, B: 2, C: 3}
    barriers: [well_design, pore_pressure, valve_steel, well_tests]
  valve_blistering:
    name: Valve elastomers blister
    category: Valves
    source: DGMK (2014)
    ratings: {A: 4, B: 3, C: 4}
    barriers: [well_design, pore_pressure, well_tests]
  packer_embrittlement:
    name: Hydrogen embrittles a packer
    category: Packers
    source: Foh et al. (1979), DBI (2013), DGMK (2014), Batisse (2013)
    ratings: {A: 2, B: 2, C: 3}
    barriers: [well_design, pore_pressure]
  packer_blistering:
    name: Packer elastomers blister
    category: Packers
    source: DGMK (2014)
    ratings: {A: 4, B: 3, C: 3}
    barriers: [well_design, pore_pressure, well_tests]
  caprock_induced:
    name: Storage forces gas into the caprock or fractures it
    category: Caprock
    source: Lord (2009), DGMK (2014), Jimenez and Chalaturnyk (2002)
    ratings: {A: 2, B: 3, C: null}
    barriers: [pore_pressure, fault_slip, trap_analysis]
  caprock_activated:
    name: Storage opens existing faults and fissures
    category: Caprock
    source: Lord (2009), DGMK (2014), Jimenez and Chalaturnyk (2002)
    ratings: {A: 1, B: 4, C: 2}
    barriers: [pore_pressure, fault_slip, trap_analysis]
  caprock_tectonic:
    name: Tectonic movement breaches the caprock
    category: Caprock
    source: Lord (2009), DGMK (2014), Jimenez and Chalaturnyk (2002)
    ratings: {A: 1, B: 1, C: 1}
    barriers: [pore_pressure, fault_slip, trap_analysis]
  caprock_diffusion:
    name: Diffusion through the caprock
    category: Caprock
    source: DGMK (2013)
    ratings: {A: 2, B: 2, C: 2}
    barriers: [pore_pressure, trap_analysis]
  caprock_reactions:
    name: Microbial and geochemical attack on the caprock
    category: Caprock
    source: DGMK (2013)
    ratings: {A: 1, B: 2, C: 2}
    barriers: [pore_pressure, trap_analysis]
  h2s_generation:
    name: Microbes generate H₂S
    category: Storage space
    source: DGMK (2014)
    ratings: {A: 2, B: 2, C: 2}
    barriers: [pore_pressure]
  microbial_heat:
    name: Microbial heat speeds up other reactions
    category: Storage space
    source: DGMK (2013)
    ratings: {A: 1, B: 1, C: 1}
    barriers: [pore_pressure]
  reservoir_ph:
    name: A change of pH drives reactions in the reservoir
    category: Storage space
    source: Pichler (2013), Pudlo (2013)
    ratings: {A: 1, B: 2, C: 1}
    barriers: [pore_pressure]
  water_solubility:
    name: Hydrogen dissolves in formation water
    category: Formation water
    source: Pray et al. (1950)
    ratings: {A: 1, B: 2, C: 1}
    barriers: []
  water_ph:
    name: The pH of formation water changes
    category: Formation water
    source: Pichler (2013), Pudlo (2013)
    ratings: {A: 1, B: 1, C: 2}
    barriers: [pore_pressure]

barriers:
  # Preventive. A rating of 1 is highly effective, and 5 is not effective.
  well_design:
    name: Well design, construction and completion
    type: passive hardware
    owner: Well engineer
    criticality: critical
    ratings: {A: 2, B: 2, C: 3}
    performance: {standard: Every wetted material is qualified for hydrogen service}
  pore_pressure:
    name: Pore pressure prediction and monitoring
    type: active hardware and human
    detect: Downhole gauges
    decide: Reservoir engineer
    act: Injection is cut back
    owner: Reservoir engineer
    criticality: high
    ratings: {A: 3, B: 3, C: 4}
    performance: {standard: Finds a departure of 2 bar within a day, test_interval: 3 months}
  well_tests:
    name: Well tests
    type: design and procedure
    owner: Well integrity engineer
    criticality: high
    ratings: {A: 3, B: 3, C: 3}
    performance: {standard: Each annulus holds its test pressure, test_interval: 1 year}
  fine_grain:
    name: Fine-grained cement
    type: passive hardware
    owner: Well engineer
    rating: 4
    performance: {standard: Each batch is within the specified grading}
  low_water:
    name: Cement low in water
    type: passive hardware
    owner: Well engineer
    rating: 4
    performance: {standard: Each batch is within the specified water content}
  low_silica:
    name: Cement low in SiO₂
    type: passive hardware
    owner: Well engineer
    rating: 4
    performance: {standard: Each batch is within the specified silica content}
  rubber_additive:
    name: Synthetic rubber in the cement
    type: passive hardware
    owner: Well engineer
    rating: 4
    performance: {standard: Each batch has the specified dose}
  valve_steel:
    name: No X20Cr13 steel in valves
    type: passive hardware
    owner: Materials engineer
    rating: 3
    performance: {standard: Each valve has a material certificate}
  fault_slip:
    name: Fault slip analysis
    type: design and procedure
    owner: Geologist
    ratings: {A: 3, B: 3, C: null}
    performance: {standard: No mapped fault slips at the highest pressure}
  trap_analysis:
    name: Trap analysis
    type: design and procedure
    owner: Geologist
    ratings: {A: 3, B: 2, C: null}
    performance: {standard: The gas stays above the spill point}

  # Recovery barriers and controls, which the thesis does not list.
  annulus_alarm:
    name: Annulus pressure alarm and bleed-off
    type: active hardware and human
    detect: Annulus pressure transmitter
    decide: Control room operator
    act: Bleed-off valve
    owner: Operations lead
    criticality: high
    probability: [0.03, 0.1, 0.2]
    performance: {max_failure_fraction: 0.1, test_interval: 3 months}
  safety_valve:
    name: Subsurface safety valve
    type: active hardware
    detect: Wellhead pressure switch
    decide: Shutdown logic
    act: Spring-loaded flapper
    owner: Well integrity engineer
    criticality: critical
    probability: [0.01, 0.02, 0.04]
    performance: {max_failure_fraction: 0.02, test_interval: 180 days}
    escalation:
      - name: Scale builds up on the flapper
        probability: [0.03, 0.05, 0.1]
        controls: [scale_treatment]
  scale_treatment:
    name: Scale treatment
    type: design and procedure
    owner: Production chemist
    probability: [0.1, 0.2, 0.3]
    performance: {standard: Inhibitor residual above its minimum, test_interval: 6 months}
  wellhead_shutdown:
    name: Gas detection and wellhead shutdown
    type: active hardware
    detect: Hydrogen detectors
    decide: Shutdown logic
    act: Master and wing valves
    owner: Instrument engineer
    criticality: critical
    probability: [0.03, 0.05, 0.1]
    performance: {max_failure_fraction: 0.05, test_interval: 6 months}
  exclusion_zone:
    name: Exclusion zone and evacuation
    type: design and procedure
    owner: Site manager
    probability: [0.05, 0.1, 0.2]
    performance: {standard: The well pad is cleared in five minutes, test_interval: 1 year}
  observation_wells:
    name: Observation wells and pressure reduction
    type: active hardware and human
    detect: Gas sampling in observation wells
    decide: Hydrogeologist
    act: Gas is withdrawn
    owner: Hydrogeologist
    criticality: high
    probability: [0.1, 0.2, 0.4]
    performance: {max_failure_fraction: 0.2, test_interval: 3 months}
  secondary_seal:
    name: Secondary seal
    type: passive hardware
    owner: Geologist
    probability: [0.03, 0.1, 0.3]
    performance: {standard: Continuous over the whole structure}
  remedial_cement:
    name: Remedial cementing
    type: design and procedure
    owner: Well engineer
    probability: [0.1, 0.3, 0.5]
    performance: {standard: A rig is on the well within 30 days}
  supply_cutoff:
    name: Waterworks close the affected wells
    type: design and procedure
    owner: Site manager
    probability: [0.03, 0.1, 0.2]
    performance: {standard: The waterworks are told within a day, test_interval: 1 year}

common_causes:
  cement_job:
    name: One cement job decides all four properties
    barriers: [fine_grain, low_water, low_silica, rubber_additive]
    dependence: [0.5, 0.7, 0.9]

# Shared conditions: "given" below is the chance that a loss of containment takes that path.
events:
  fracture_path: {name: Fractures reach shallow aquifers, probability: [0.01, 0.03, 0.1]}
  cement_path: {name: A channel runs up the cement, probability: [0.05, 0.1, 0.2]}

consequences:
  annulus:
    name: Hydrogen leaves the tubing and is held in the annulus
    source: Tucker et al. (2013)
    given: [0.3, 0.5, 0.7]
    severity: {ratings: {A: 2, B: 1, C: 2}}
    barriers: [annulus_alarm]
  surface:
    name: Hydrogen flows up the tubing and is released at the surface
    source: Tucker et al. (2013)
    given: [0.1, 0.2, 0.3]
    severity:
      people: {ratings: {A: 5, B: 4, C: 5}}
      asset: {rating: 4}
    barriers: [safety_valve, wellhead_shutdown, exclusion_zone]
    reduced_severity:
      exclusion_zone: {people: {rating: 3}}
  groundwater_fractures:
    name: Hydrogen reaches ground water through fractures
    source: Irani (2012)
    given: fracture_path
    severity: {ratings: {A: 3, B: 3, C: 2}}
    barriers: [secondary_seal, observation_wells]
  drinking_water_fractures:
    name: Hydrogen reaches drinking water through fractures
    source: Irani (2012)
    given: fracture_path
    severity: {ratings: {A: 4, B: 4, C: 3}}
    barriers: [secondary_seal, observation_wells, supply_cutoff]
  groundwater_cement:
    name: Hydrogen reaches ground water along the cement
    source: Irani (2012)
    given: cement_path
    severity: {ratings: {A: 3, B: 3, C: 2}}
    barriers: [observation_wells, remedial_cement]
  drinking_water_cement:
    name: Hydrogen reaches drinking water along the cement
    source: Irani (2012)
    given: cement_path
    severity: {ratings: {A: 4, B: 4, C: 3}}
    barriers: [observation_wells, remedial_cement, supply_cutoff]
  deep_release:
    name: Deep release above the secondary seal
    source: Tucker et al. (2013)
    given: [0.05, 0.1, 0.2]
    severity: {ratings: {A: 2, B: 2, C: 2}}
    barriers: [secondary_seal]
  lateral_aquifer:
    name: Hydrogen migrates sideways into a connected aquifer
    source: Tucker et al. (2013)
    given: [0.05, 0.2, 0.4]
    severity: {ratings: {A: 3, B: 3, C: 2}}
    barriers: [observation_wells]
  lateral_store:
    name: Hydrogen migrates sideways into a secondary store
    source: Tucker et al. (2013)
    given: [0.05, 0.1, 0.2]
    severity: {ratings: {A: 1, B: 2, C: 1}}
    barriers: [observation_wells]

# The report's own text. It lists what is absent here, such as the authors, as missing.
document:
  site: Example field (illustrative)
  number: EXAMPLE-001
  revision: A
  site_description: >-
    The site is illustrative. It is an onshore sandstone reservoir that once held natural gas,
    sealed by a caprock and a secondary seal above it. Steel-cased, cemented wells connect it to the
    surface. Shallow aquifers, some of which supply drinking water, lie above the seals.
  scope: >-
    The assessment covers the loss of hydrogen from the reservoir and its wells, up to and including
    the wellhead, during storage operation. It leaves out the surface plant, pipelines, drilling,
    abandonment, deliberate acts, and losses that are only economic.
  substance: >-
    Hydrogen is a colourless, odourless gas, much lighter than air. It burns in air from about 4 to
    75 % by volume, and needs very little energy to ignite. It embrittles many steels and permeates
    elastomers. Microbes in the reservoir can turn it and sulphate into toxic, corrosive H₂S.
  assumptions:
    - Each rating stands for all the wells of the store together.
    - The path that escaping gas takes does not depend on the threat that released it.
    - Every barrier is maintained to its performance standard.

# The rules for Delphi rounds, stated before the first one.
delphi: {agreement: 0.75, max_iqr: 1, min_answers: 3, max_rounds: 4}
