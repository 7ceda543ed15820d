# A monthly cycle in the same cavern. The times and thermal properties are illustrative.
format: 1
title: A monthly hydrogen cycle
model: gas_cycle
inputs:
  radius: 18 m
  height: 40 m  # a cylinder of about 40,000 m3
  pressure_min: 3 MPa
  pressure_max: 17 MPa
  fill_time: 12 days
  full_time: 3 days
  empty_time: 12 days
  idle_time: 3 days
  hydrogen_fraction: 1
