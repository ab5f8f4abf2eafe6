variables: {x: [0, 4], y: [-1, 1]}
minimize: sin(x) + x*y^2
subject_to: ["x*y >= 1", "x + y == 3"]
