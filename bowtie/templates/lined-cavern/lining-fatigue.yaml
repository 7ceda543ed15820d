# Published: the pressures, the weld category and the mean GSI. Illustrative: all else.
format: 1
title: Fatigue of the steel lining over 50 years of monthly cycles
model: lining_fatigue
inputs:
  gsi: {distribution: normal, mean: 70, std: 3}
  intact_strength: {distribution: lognormal, mean: 190 MPa, cov: 0.2}
  weld_category: {distribution: lognormal, mean: 80 MPa, cov: 0.1}
  steel_modulus: 200 GPa
  poisson: 0.25
  pressure_max: 25 MPa
  pressure_min: 3 MPa
  cycles: 600
  life_reduction: 5 # hydrogen and corrosion; take it from tests on your welds
  strain_factor: 1.34 # at the corner of the invert, from cavern-shape.yaml
correlations:
  - [gsi, intact_strength, 0.5]
