variables: {x: [1, 2], y: [-1, 1]}
minimize: atan2(y, x) + min(x, y, 0.5) + log2(x) + log10(2*x) + sqrt(x) + y/(3*x + 1) + x^y + x*x*x
