variables: {x: [-3, 3], y: [-2, 2]}
maximize: -(4 - 2.1*x^2 + x^4/3)*x^2 - x*y + (4 - 4*y^2)*y^2
