# Two basins, of which the left one is deeper.
variables: {x: [-2, 2]}
minimize: (x^2 - 1)^2 + 0.3*x
