"""Assignments, students' takes, and feedback on them."""
