# Published: the width, and the wall between the 18 m cupola and the 9 m invert.
# Illustrative: Q. The model factor is the scatter of the regression about its own source data.
format: 1
title: Stability of the unsupported cavern
model: cavern_stability
inputs:
  q: {distribution: lognormal, mean: 100, cov: 0.3}
  width: 36 m
  wall_height: 24 m
  critical_safety_factor: 1
  model_factor: {distribution: lognormal, mean: 1.04, cov: 0.11}
