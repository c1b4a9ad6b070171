"""The pages for assignments, practice and takes."""
