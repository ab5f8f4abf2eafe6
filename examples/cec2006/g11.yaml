# g11 of the CEC 2006 benchmark (Liang et al., 2006): two symmetric optima on a parabola.
# The benchmark lets equations miss by 1e-4, so its best known value lies below this optimum.
variables:
  x1: [-1, 1]
  x2: [-1, 1]
minimize: x1^2 + (x2 - 1)^2
subject_to:
  - x2 - x1^2 == 0
