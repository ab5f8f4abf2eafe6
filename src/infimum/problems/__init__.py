"""What can be asked: graphs, quadratic programs and general models."""
