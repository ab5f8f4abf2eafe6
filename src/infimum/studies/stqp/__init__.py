"""Using SVM to combine global heuristics for the Standard Quadratic Problem."""
