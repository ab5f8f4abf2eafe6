# g01 of the CEC 2006 benchmark (Liang et al., 2006): a concave objective under linear constraints.
variables:
  x1: [0, 1]
  x2: [0, 1]
  x3: [0, 1]
  x4: [0, 1]
  x5: [0, 1]
  x6: [0, 1]
  x7: [0, 1]
  x8: [0, 1]
  x9: [0, 1]
  x10: [0, 100]
  x11: [0, 100]
  x12: [0, 100]
  x13: [0, 1]
minimize: >-
  5*(x1 + x2 + x3 + x4) - 5*(x1^2 + x2^2 + x3^2 + x4^2)
  - (x5 + x6 + x7 + x8 + x9 + x10 + x11 + x12 + x13)
subject_to:
  - 2*x1 + 2*x2 + x10 + x11 - 10 <= 0
  - 2*x1 + 2*x3 + x10 + x12 - 10 <= 0
  - 2*x2 + 2*x3 + x11 + x12 - 10 <= 0
  - -8*x1 + x10 <= 0
  - -8*x2 + x11 <= 0
  - -8*x3 + x12 <= 0
  - -2*x4 - x5 + x10 <= 0
  - -2*x6 - x7 + x11 <= 0
  - -2*x8 - x9 + x12 <= 0
