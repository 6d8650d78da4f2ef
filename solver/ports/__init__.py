"""The problem of Kindermann et al., *Multi-Sided Boundary Labeling*: the ports are given."""
