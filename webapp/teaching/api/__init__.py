"""The JSON API for assignments and takes."""
