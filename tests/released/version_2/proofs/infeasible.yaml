variables: {x: [-2, 2], y: [-2, 2]}
minimize: x
subject_to: ["x^2 + y^2 <= 1", "x*y^3 >= 0.4"]
