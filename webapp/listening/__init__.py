"""Listening tests: building, taking and analysing them."""
