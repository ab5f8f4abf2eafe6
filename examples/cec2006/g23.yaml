# g23 of the CEC 2006 benchmark (Liang et al., 2006): a pooling problem.
# The benchmark lets equations miss by 1e-4, so its best known value lies below this optimum.
variables:
  x1: [0, 300]
  x2: [0, 300]
  x3: [0, 100]
  x4: [0, 200]
  x5: [0, 100]
  x6: [0, 300]
  x7: [0, 100]
  x8: [0, 200]
  x9: [0.01, 0.03]
minimize: -9*x5 - 15*x8 + 6*x1 + 16*x2 + 10*(x6 + x7)
subject_to:
  - x9*x3 + 0.02*x6 - 0.025*x5 <= 0
  - x9*x4 + 0.02*x7 - 0.015*x8 <= 0
  - x1 + x2 - x3 - x4 == 0
  - 0.03*x1 + 0.01*x2 - x9*(x3 + x4) == 0
  - x3 + x6 - x5 == 0
  - x4 + x7 - x8 == 0
