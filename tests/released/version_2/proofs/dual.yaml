variables: {x: [null, null], y: [-2, 2], z: [-2, 2], fixed: [2, 2]}
minimize: x*y + x*z - y*z + x / fixed
subject_to: ["x^2 + y^2 + z^2 <= 1"]
