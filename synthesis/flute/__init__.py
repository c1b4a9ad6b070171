"""From a Score to a Performance, and from a Performance to sound."""
