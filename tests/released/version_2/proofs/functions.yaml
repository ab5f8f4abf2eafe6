variables: {x: [0.1, 0.9], y: [-1, 1]}
minimize: >-
  exp(x) - log(x) + x*log(x) + abs(y) + sin(3*x) + cos(y) + tan(x) + asin(x) + acos(x) + atan(y)
  + sinh(y) + cosh(y) + tanh(y) + asinh(y) + acosh(1 + x) + atanh(x) + max(x, y) / 3
