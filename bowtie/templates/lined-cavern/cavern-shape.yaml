# The lining's fatigue in the cavern's real shape, by finite elements. This gives the strain_factor
# of lining-fatigue.yaml:  bowtie models evaluate cavern-shape.yaml
# The study can also name this file in place of that one, and then takes a little longer.
# Published: the dimensions but for the corner radius, the pressures, the weld category and the
# mean GSI. Illustrative: all else.
format: 1
title: Fatigue of the steel lining in the cavern's real shape
model: cavern_fe
inputs:
  radius: 18 m
  height: 51 m
  invert_height: 9 m
  corner_radius: 7 m
  cover: 115 m
  concrete_thickness: 1 m
  lining_thickness: 12 mm
  gsi: {distribution: normal, mean: 70, std: 3}
  intact_strength: {distribution: lognormal, mean: 190 MPa, cov: 0.2}
  weld_category: {distribution: lognormal, mean: 80 MPa, cov: 0.1}
  poisson: 0.25
  pressure_max: 25 MPa
  pressure_min: 3 MPa
  cycles: 600
  life_reduction: 5
correlations:
  - [gsi, intact_strength, 0.5]
