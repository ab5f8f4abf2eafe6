# The tutorial's example for McCormick's inequalities.
variables: {x: [1, 3], y: [2, 5]}
minimize: -x*y + 2*x + y
