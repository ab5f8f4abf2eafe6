# g15 of the CEC 2006 benchmark (Liang et al., 2006): a concave objective on a circle.
# The benchmark lets equations miss by 1e-4, so its best known value lies below this optimum.
variables:
  x1: [0, 10]
  x2: [0, 10]
  x3: [0, 10]
minimize: 1000 - x1^2 - 2*x2^2 - x3^2 - x1*x2 - x1*x3
subject_to:
  - x1^2 + x2^2 + x3^2 == 25
  - 8*x1 + 14*x2 + 7*x3 == 56
