# Every value is illustrative.
format: 1
title: Liner of the access tunnel where it crosses a weak zone
model: tunnel_liner
inputs:
  mode: any
  ground_curve: exact
  radius: 3.5 m
  in_situ_stress: 4 MPa
  cohesion: {distribution: lognormal, mean: 0.7 MPa, cov: 0.2}
  friction_angle: {distribution: normal, mean: 32, std: 2}
  dilation_angle: 5
  ground_modulus: {distribution: lognormal, mean: 1.5 GPa, cov: 0.15}
  poisson: 0.3
  liner_thickness: 300 mm
  liner_modulus: 25 GPa
  liner_strength: {distribution: lognormal, mean: 33 MPa, cov: 0.12}
  initial_displacement: 12 mm
  convergence_limit: 0.02
  plastic_radius_limit: 2
correlations:
  - [cohesion, friction_angle, -0.4]
