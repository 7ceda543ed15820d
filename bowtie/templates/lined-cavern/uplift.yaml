# Published: the radius, cover, pressure, mi and the mean GSI. Illustrative: all else.
format: 1
title: Uplift of the rock above the cavern
model: uplift
inputs:
  radius: 18 m
  cover: 115 m
  pressure_max: 25 MPa
  density: 2700 kg/m3
  cone_angle: {distribution: lognormal, mean: 42, cov: 0.07}
  gsi: {distribution: normal, mean: 70, std: 3}
  intact_strength: {distribution: lognormal, mean: 190 MPa, cov: 0.2}
  mi: 25
  water_table: 10 m
  tension_factor: 0.5
correlations:
  - [gsi, intact_strength, 0.5]
