# The tutorial's example for alphaBB.
variables: {x: [0, 4]}
minimize: cos(x) + x^2
