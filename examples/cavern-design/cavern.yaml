# A lined rock cavern for hydrogen. Its dimensions, rock and steel are those that Damasceno (2022)
# gives for Skallen. All scatter, and every line marked "assumed", is illustrative.
format: 1
title: A lined rock cavern of Skallen's size
series:
  uplift: {model: uplift}
  rupture: {model: lining_rupture}
  fatigue: {model: lining_fatigue}
inputs:
  radius: 18 m
  cover: 115 m
  pressure_max: 25 MPa
  pressure_min: 3 MPa
  cycles: 600  # assumed: monthly for 50 years

  gsi: {distribution: normal, mean: 70, std: 4}
  intact_strength: {distribution: lognormal, mean: 190 MPa, cov: 0.25}
  mi: 25
  density: 2700 kg/m3
  in_situ_stress: 5.3 MPa
  cone_angle: {distribution: lognormal, mean: 35 deg, cov: 0.1}  # assumed
  water_table: 10 m  # assumed
  tension_factor: 0.5  # assumed

  lining_thickness: 12 mm
  yield_strength: 355 MPa
  ultimate_strength: 490 MPa
  ultimate_strain: {distribution: lognormal, mean: 0.12, cov: 0.15}  # assumed, in hydrogen
  crack_spacing: {distribution: lognormal, mean: 0.3 m, cov: 0.3}  # assumed
  friction: {distribution: lognormal, mean: 0.35, cov: 0.2}
  weld_category: {distribution: lognormal, mean: 80 MPa, cov: 0.1}
  life_reduction: 10  # assumed: replace it with tests on welds in hydrogen
  strain_factor: 1.2  # assumed
correlations:
  - [gsi, intact_strength, 0.5]
