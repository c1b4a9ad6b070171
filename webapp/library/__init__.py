"""Songs and ragas."""
