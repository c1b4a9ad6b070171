"""Classes, and who belongs to them."""
