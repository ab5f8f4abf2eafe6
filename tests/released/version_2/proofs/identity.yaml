variables: {x: [null, null], y: [null, null], z: [0, 1]}
minimize: x^2 - x*y + y^2 - x - y + exp(z)
