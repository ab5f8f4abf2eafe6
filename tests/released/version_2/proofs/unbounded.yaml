variables: {x: [0, null], y: [0, 1]}
minimize: y - x
