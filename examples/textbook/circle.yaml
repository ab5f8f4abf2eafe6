# The tutorial's example of a box that holds no feasible point. Any objective would do.
variables: {x: [1, 1.2], y: [0.9, 1.1]}
minimize: x + y
subject_to: ["x^2 + y^2 - 1 <= 0"]
